#include "values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <contact/contact.hpp>
#include <set>

#include "errors.hpp"

namespace cli {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";

bool is_digit(char c) { return c >= '0' && c <= '9'; }

// The bytes of the letter or digit with which the text begins, or 0. Beyond ASCII, the operators, superscripts and
// blanks of a formula are ×, the byte-order mark, or begin with one of the bytes C2, E2 and E3. Subscripts are letters.
std::size_t letter_length(std::string_view text) {
  if (text.empty()) return 0;
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80)
    return is_digit(text.front()) || lead == '_' || ((lead | 0x20) >= 'a' && (lead | 0x20) <= 'z') ? 1 : 0;
  if (text.substr(0, 2) == "\xE2\x82") return 3;
  if (lead <= 0xC2 || lead == 0xE2 || lead == 0xE3 || lead == 0xEF || text.substr(0, 2) == "×") return 0;
  if (lead < 0xE0) return 2;
  return lead < 0xF0 ? 3 : 4;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

double value_of_constant(std::string_view flag, const std::string& text) {
  const std::vector<std::string_view> names = names_in(text);
  if (std::all_of(names.begin(), names.end(), [](std::string_view name) { return name == "pi" || name == "π"; })) {
    contact::Integrator calculator(contact::Hamiltonian("p"), "backend=interpreter");
    calculator.set_state(0, {0, 0, 0});
    try {
      const std::vector<double> values = calculator.evaluate(text);
      if (values.size() == 1 && std::isfinite(values.front())) return values.front();
    } catch (const contact::Error& error) {
      if (error.status() != CONTACT_ERROR_FORMULA) throw;
    }
  }
  throw BadInput(R"({}: "{}" is not a finite number, such as 0.5, 1e-3 or pi/2)", flag, text);
}

// The length of the first assignment: up to a comma, or to the blank before the next NAME=.
std::size_t first_length(std::string_view list) {
  list = list.substr(0, list.find(','));
  const std::size_t first = list.find('=');
  const std::size_t second = first == std::string_view::npos ? first : list.find('=', first + 1);
  if (second == std::string_view::npos) return list.size();
  const std::size_t blank = list.find_last_of(kBlanks, list.find_last_not_of(kBlanks, second - 1));
  return blank == std::string_view::npos || blank < first ? list.size() : blank;
}

}  // namespace

std::vector<std::string_view> names_in(std::string_view formula) {
  std::vector<std::string_view> names;
  while (!formula.empty()) {
    std::size_t length = 0;
    while (const std::size_t more = letter_length(formula.substr(length))) {
      length = std::min(length + more, formula.size());
    }
    const std::string_view next = trimmed(formula.substr(length)).substr(0, 1);
    if (length > 0 && !is_digit(formula.front()) && next != "(") {
      names.push_back(formula.substr(0, length));
    }
    // What follows a point belongs to a number, as in 1.d-3.
    if (formula.front() == '.') length = 1 + letter_length(formula.substr(1));
    formula.remove_prefix(std::clamp<std::size_t>(length, 1, formula.size()));
  }
  return names;
}

bool has_name(std::string_view formula, std::string_view name) {
  const std::vector<std::string_view> names = names_in(formula);
  return std::find(names.begin(), names.end(), name) != names.end();
}

double to_number(std::string_view flag, const std::string& text) {
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure == std::errc() && end == text.data() + text.size() && std::isfinite(value)) return value;
  return value_of_constant(flag, text);
}

std::vector<Assignment> to_assignments(std::string_view flag, const std::vector<std::string>& lists) {
  std::vector<Assignment> assignments;
  std::set<std::string_view> names;
  for (std::string_view list : lists) {
    while (!list.empty()) {
      const std::size_t length = first_length(list);
      const std::string_view item = trimmed(list.substr(0, length));
      list.remove_prefix(std::min(length + 1, list.size()));
      if (item.empty()) continue;
      const std::size_t equals = item.find('=');
      if (equals == std::string_view::npos || equals == 0 || equals + 1 == item.size()) {
        throw BadInput(R"({}: "{}" is not NAME=VALUE)", flag, item);
      }
      const std::string_view name = trimmed(item.substr(0, equals));
      if (!names.insert(name).second) throw BadInput("{}: {} is given twice", flag, name);
      assignments.push_back({std::string(name), std::string(trimmed(item.substr(equals + 1)))});
    }
  }
  return assignments;
}

}  // namespace cli
