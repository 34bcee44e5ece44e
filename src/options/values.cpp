#include "options/values.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <optional>

#include "error/error.hpp"

namespace contact {
namespace {

template <class Number>
std::optional<Number> to_number(std::string_view given) {
  std::string text(given);
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == 'd' || c == 'D'; }, 'e');  // as Fortran writes
  Number value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

// The values for which `meaning_of` gives a meaning.
template <class Read>
OptionValues values_read_by(const std::string& description, Read meaning_of) {
  return {description, [description, meaning_of](std::string_view key, std::string_view text) -> std::any {
            if (const auto meaning = meaning_of(text)) return *meaning;
            throw Error(CONTACT_ERROR_OPTION, "the option {} takes {}, not \"{}\"", key, description, excerpt(text));
          }};
}

template <class Meaning, class Number>
OptionValues numbers_between(const std::string& description, Number least, Number most) {
  return values_read_by(description, [least, most](std::string_view text) -> std::optional<Meaning> {
    const std::optional<Number> value = to_number<Number>(text);
    if (value && *value >= least && *value <= most) return static_cast<Meaning>(*value);
    return std::nullopt;
  });
}

}  // namespace

OptionValues one_of(std::vector<std::pair<std::string, std::any>> words) {
  std::vector<std::string> names;
  names.reserve(words.size());
  for (const auto& word : words) names.push_back(word.first);
  const auto read = [words, names](std::string_view key, std::string_view text) {
    return words[index_among(text, {names.begin(), names.end()}, fmt::format("the option {}", key))].second;
  };
  return {fmt::format("{}", fmt::join(names, ", ")), read, std::move(words)};
}

OptionValues yes_or_no() { return one_of({{"yes", true}, {"no", false}}); }

OptionValues whole_number(std::int64_t least, std::int64_t most) {
  return numbers_between<std::size_t>(fmt::format("a whole number from {} to {}", least, most), least, most);
}

OptionValues whole_number(std::int64_t least) {
  return numbers_between<std::size_t>(fmt::format("a whole number of at least {}", least), least,
                                      std::numeric_limits<std::int64_t>::max());
}

OptionValues real_number(double least, double most) {
  return numbers_between<double>(fmt::format("a number from {} to {}", least, most), least, most);
}

OptionValues finite_number() {
  constexpr double kMost = std::numeric_limits<double>::max();
  return numbers_between<double>("a finite number", -kMost, kMost);
}

OptionValues finite_interval() {
  return values_read_by("LO:HI, two finite numbers with LO below HI",
                        [](std::string_view text) -> std::optional<Interval> {
                          const std::size_t colon = text.find(':');
                          if (colon == std::string_view::npos) return std::nullopt;
                          const auto low = to_number<double>(text.substr(0, colon));
                          const auto high = to_number<double>(text.substr(colon + 1));
                          if (low && high && *low < *high && std::isfinite(*high - *low)) return Interval{*low, *high};
                          return std::nullopt;
                        });
}

OptionValues any_text(std::string description) {
  return {std::move(description), [](std::string_view, std::string_view text) { return std::any(std::string(text)); }};
}

OptionValues quoted_text(std::string description) {
  const auto read = [](std::string_view key, std::string_view text) {
    if (text.front() != '"') return std::any(std::string(text));
    if (text.size() < 2 || text.back() != '"') {
      throw Error(CONTACT_ERROR_OPTION, "the value of the option {} lacks its closing quote", key);
    }
    return std::any(std::string(text.substr(1, text.size() - 2)));
  };
  return {std::move(description), read, {}, true};
}

std::size_t index_among(std::string_view word, const std::vector<std::string_view>& words, std::string_view what) {
  const auto found = std::find(words.begin(), words.end(), word);
  if (found == words.end()) {
    throw Error(CONTACT_ERROR_OPTION, "unknown value \"{}\" for {}; the values are {}", excerpt(word), what,
                fmt::join(words, ", "));
  }
  return static_cast<std::size_t>(found - words.begin());
}

}  // namespace contact
