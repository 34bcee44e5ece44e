#include "options/options.hpp"

#include <algorithm>
#include <charconv>
#include <type_traits>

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

std::size_t index_among(std::string_view word, const std::vector<std::string_view>& words, std::string_view what) {
  if (!contains(words, word)) {
    throw Error(CONTACT_ERROR_OPTION, "unknown value \"{}\" for {}; the values are {}", excerpt(word), what,
                fmt::join(words, ", "));
  }
  return static_cast<std::size_t>(std::find(words.begin(), words.end(), word) - words.begin());
}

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
  index_among(found->second, values, fmt::format("the option {}", key));
  return found->second;
}

template <class Number>
std::optional<Number> Options::in_range(std::string_view key, Number least, Number most) const {
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  std::string text = found->second;
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');  // as Fortran writes
  Number value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size() || !(value >= least && value <= most)) {
    throw Error(CONTACT_ERROR_OPTION, "the option {} takes a {}number from {} to {}, not \"{}\"", key,
                std::is_integral_v<Number> ? "whole " : "", least, most, excerpt(found->second));
  }
  return value;
}

std::optional<std::int64_t> Options::integer(std::string_view key, std::int64_t least, std::int64_t most) const {
  return in_range(key, least, most);
}

std::optional<double> Options::number(std::string_view key, double least, double most) const {
  return in_range(key, least, most);
}

void Options::forbid(std::string_view key, std::string_view reason) const {
  if (values_.count(key) != 0) throw Error(CONTACT_ERROR_OPTION, "the option {} {}", key, reason);
}

}  // namespace contact
