#include "options/options.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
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

bool starts_with(std::string_view text, std::string_view start) { return text.substr(0, start.size()) == start; }

bool is_known(const std::vector<std::string_view>& keys, std::string_view key) {
  return std::any_of(keys.begin(), keys.end(), [key](std::string_view known) {
    const std::size_t dot = known.find('.');
    return dot == std::string_view::npos ? key == known : starts_with(key, known.substr(0, dot + 1));
  });
}

template <class Number>
std::optional<Number> to_number(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');  // as Fortran writes
  Number value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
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
  const std::string_view whole = text;
  for (skip(text, kSeparators); !text.empty(); skip(text, kSeparators)) {
    const bool follows_comma = !values_.empty() && whole[whole.size() - text.size() - 1] == ',';
    const std::string_view key = take_until(text, " \t\r\n,=");
    if (follows_comma && key.find_first_of("0123456789") == 0) {
      throw Error(CONTACT_ERROR_OPTION, R"(the options have a decimal comma before "{}"; write a point)", excerpt(key));
    }
    if (!is_known(keys, key)) {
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
  std::optional<std::string> given = text(key);
  if (given) index_among(*given, values, fmt::format("the option {}", key));
  return given;
}

template <class Number>
std::optional<Number> Options::in_range(std::string_view key, Number least, Number most) const {
  const std::optional<std::string> given = text(key);
  if (!given) return std::nullopt;
  const std::optional<Number> value = to_number<Number>(*given);
  if (!value || !(*value >= least && *value <= most)) {
    throw Error(CONTACT_ERROR_OPTION, "the option {} takes a {}number from {} to {}, not \"{}\"", key,
                std::is_integral_v<Number> ? "whole " : "", least, most, excerpt(*given));
  }
  return value;
}

std::optional<std::int64_t> Options::integer(std::string_view key, std::int64_t least, std::int64_t most) const {
  return in_range(key, least, most);
}

std::optional<double> Options::number(std::string_view key, double least, double most) const {
  return in_range(key, least, most);
}

std::optional<Interval> Options::interval(std::string_view key) const {
  const std::optional<std::string> given = text(key);
  if (!given) return std::nullopt;
  const std::size_t colon = given->find(':');
  const auto low = to_number<double>(given->substr(0, colon));
  const auto high = colon == std::string::npos ? std::nullopt : to_number<double>(given->substr(colon + 1));
  if (!low || !high || !(*low < *high) || !std::isfinite(*high - *low)) {
    throw Error(CONTACT_ERROR_OPTION, "the option {} takes LO:HI, two finite numbers with LO below HI, not \"{}\"", key,
                excerpt(*given));
  }
  return Interval{*low, *high};
}

std::optional<std::string> Options::text(std::string_view key) const {
  const auto found = values_.find(key);
  if (found == values_.end()) return std::nullopt;
  return found->second;
}

std::vector<std::string> Options::keys_starting(std::string_view start) const {
  std::vector<std::string> keys;
  for (const auto& given : values_) {
    if (starts_with(given.first, start)) keys.push_back(given.first);
  }
  return keys;
}

void Options::forbid(std::string_view key, std::string_view reason) const {
  if (values_.count(key) != 0) throw Error(CONTACT_ERROR_OPTION, "the option {} {}", key, reason);
}

}  // namespace contact
