#include "options/options.hpp"

#include <algorithm>
#include <charconv>

#include "error/error.hpp"

namespace contact {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";
constexpr std::string_view kSeparators = " \t\r\n,";

void skip(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

std::string_view take_until(std::string_view& text, std::string_view characters) {
  const std::string_view word = text.substr(0, text.find_first_of(characters));
  text.remove_prefix(word.size());
  return word;
}

bool contains(const std::vector<std::string_view>& words, std::string_view word) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

}  // namespace

Options::Options(std::string_view text, std::string_view owner, const std::vector<std::string_view>& keys) {
  for (skip(text, kSeparators); !text.empty(); skip(text, kSeparators)) {
    const std::string_view key = take_until(text, " \t\r\n,=");
    if (!contains(keys, key)) {
      throw Error(CONTACT_ERROR_OPTION, "unknown option \"{}\" for {}; {}", excerpt(key), owner,
                  keys.empty() ? "it takes none" : fmt::format("the options are {}", fmt::join(keys, ", ")));
    }
    skip(text, kBlanks);
    std::string_view value;
    if (!text.empty() && text.front() == '=') {
      text.remove_prefix(1);
      skip(text, kBlanks);
      value = take_until(text, kSeparators);
    }
    if (value.empty()) throw Error(CONTACT_ERROR_OPTION, "the option {0} has no value; write {0}=VALUE", key);
    if (!values_.emplace(key, value).second) throw Error(CONTACT_ERROR_OPTION, "the option {} is given twice", key);
  }
}

std::optional<std::string> Options::choice(std::string_view key, const std::vector<std::string_view>& values) const {
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  if (!contains(values, found->second)) {
    throw Error(CONTACT_ERROR_OPTION, "unknown value \"{}\" for the option {}; the values are {}",
                excerpt(found->second), key, fmt::join(values, ", "));
  }
  return found->second;
}

std::optional<std::int64_t> Options::integer(std::string_view key, std::int64_t least, std::int64_t most) const {
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  const std::string& text = found->second;
  std::int64_t value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size() || value < least || value > most) {
    throw Error(CONTACT_ERROR_OPTION, "the option {} takes a whole number from {} to {}, not \"{}\"", key, least, most,
                excerpt(text));
  }
  return value;
}

}  // namespace contact
