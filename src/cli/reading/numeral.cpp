#include "reading/numeral.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <string>
#include <utility>

namespace cli {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

// Minus signs and dashes, and the spaces and apostrophes between thousands.
constexpr std::array<std::pair<std::string_view, char>, 7> kTypeset{
    {{"\u2212", '-'}, {"\u2013", '-'}, {"\u00A0", ' '}, {"\u202F", ' '}, {"\u2009", ' '}, {"\u2019", ' '}, {"'", ' '}}};

constexpr std::array<std::string_view, 10> kMissing{"nan", "inf",  "infinity", "na",      "n/a",
                                                    "nv",  "null", "none",     "missing", "?"};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_all_digits(std::string_view text) { return std::all_of(text.begin(), text.end(), is_digit); }

std::string_view without_sign(std::string_view text) {
  return text.substr(!text.empty() && (text.front() == '-' || text.front() == '+') ? 1 : 0);
}

// In lower case, with ASCII in place of typeset and full-width characters.
std::string plain_spelling(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto is_next = [text](const auto& sign) { return text.substr(0, sign.first.size()) == sign.first; };
    const auto* const sign =
        is_digit(text[0]) ? kTypeset.end() : std::find_if(kTypeset.begin(), kTypeset.end(), is_next);
    if (sign != kTypeset.end()) {
      plain += sign->second;
      text.remove_prefix(sign->first.size());
    } else if (text.substr(0, 3) >= "\uFF0B" && text.substr(0, 3) <= "\uFF19") {
      plain += static_cast<char>('+' + (text[2] - "\uFF0B"[2]));
      text.remove_prefix(3);
    } else {
      plain += static_cast<char>(std::tolower(static_cast<unsigned char>(text[0])));
      text.remove_prefix(1);
    }
  }
  return plain;
}

// Cuts the exponent off the text, and returns it, or "". Fortran writes D or Q for E, and leaves the letter out before
// an exponent of three digits. Mathematica writes *^.
std::optional<std::string_view> cut_exponent(std::string_view& text) {
  const std::size_t at = text.find_first_of("edq*+-");
  if (at == kNone) return "";
  std::string_view exponent = text.substr(at);
  text = text.substr(0, at);
  if (exponent.front() == '+' || exponent.front() == '-') {
    if (exponent.size() != 4 || text.find('.') > 1) return std::nullopt;
  } else if (exponent.front() == '*') {
    if (exponent.substr(0, 2) != "*^") return std::nullopt;
    exponent.remove_prefix(2);
  } else {
    exponent.remove_prefix(1);
  }
  const std::string_view digits = without_sign(exponent);
  return !digits.empty() && is_all_digits(digits) ? std::optional(exponent) : std::nullopt;
}

// Whether the text is one to three digits, and then groups of three, each after the same sign.
bool is_in_thousands(std::string_view whole) {
  const std::size_t first = whole.find_first_of(" .,");
  if (first == 0 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0) return false;
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if (i % 4 == first ? whole[i] != whole[first] : !is_digit(whole[i])) return false;
  }
  return true;
}

std::optional<double> value_as_thousands(std::string_view text, double value) {
  text = without_sign(text);
  return text.size() <= 7 && is_in_thousands(text) ? std::optional(std::round(1000 * value)) : std::nullopt;
}

std::optional<Numeral> read_unusual(const std::string& text) {
  std::string_view whole = without_sign(text);
  const std::optional<std::string_view> exponent = cut_exponent(whole);
  if (!exponent) return std::nullopt;

  Numeral numeral;
  std::string_view fraction;
  const std::size_t last = whole.find_last_of(".,");
  if (last != kNone && whole.find(whole[last]) == last) {
    numeral.mark = whole[last];
    fraction = whole.substr(last + 1);
    whole = whole.substr(0, last);
  } else if (last != kNone) {
    numeral.mark = whole[last] == '.' ? ',' : '.';
  }
  if (!is_all_digits(fraction) || !(is_all_digits(whole) || is_in_thousands(whole))) return std::nullopt;
  if (fraction.empty() && (whole.empty() || text.back() == ',')) return std::nullopt;
  numeral.is_grouped = whole.find_first_of(".,") != kNone;

  std::string usual = text.front() == '-' ? "-0" : "0";
  std::copy_if(whole.begin(), whole.end(), std::back_inserter(usual), is_digit);
  usual.append(".").append(fraction).append("e").append(exponent->empty() ? "0" : *exponent);
  numeral.value = std::strtod(usual.c_str(), nullptr);  // the command never leaves the locale "C"
  if (!fraction.empty()) numeral.as_thousands = value_as_thousands(text, numeral.value);
  return numeral;
}

}  // namespace

std::optional<Numeral> read_numeral(std::string_view text) {
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) {
    return read_unusual(plain_spelling(text));
  }
  return Numeral{value, text.find('.') == kNone ? '\0' : '.', false, value_as_thousands(text, value)};
}

bool is_like_number(std::string_view text) {
  const std::string plain = plain_spelling(text.substr(0, 32));
  std::string_view rest = without_sign(plain);
  if (rest.empty()) return false;
  if (rest.size() > 1 && (rest.front() == '.' || rest.front() == ',')) rest.remove_prefix(1);
  if (is_digit(rest.front()) || rest.substr(0, 3) == "***") return true;  // the stars of Fortran stand for an overflow
  // Spreadsheets write #DIV/0!, #NAME? and the like, in many languages.
  if (rest.front() == '#') {
    rest.remove_prefix(1);
    if (rest.size() > 3 && rest.find(' ') == kNone && (rest.back() == '!' || rest.back() == '?')) return true;
  }
  return std::find(kMissing.begin(), kMissing.end(), rest) != kMissing.end();
}

}  // namespace cli
