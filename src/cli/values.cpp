#include "values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <contact/contact.hpp>
#include <optional>
#include <set>

#include "errors.hpp"

namespace cli {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::optional<double> plain_number(const std::string& text) {
  double value = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (failure != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

// The length of the first assignment of a list. It ends at a comma, or at the blank before the next NAME=. What is in
// parentheses belongs to the value, as in "a=sum(i=1:3, i)".
std::size_t first_length(std::string_view list) {
  std::optional<std::size_t> first_equals;
  int depth = 0;
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (list[i] == '(') ++depth;
    if (list[i] == ')') --depth;
    if (depth > 0) continue;
    if (list[i] == ',') return i;
    if (list[i] != '=') continue;
    if (!first_equals) {
      first_equals = i;
      continue;
    }
    const std::size_t blank = list.find_last_of(kBlanks, list.find_last_not_of(kBlanks, i - 1));
    if (blank != std::string_view::npos && blank > *first_equals) return blank;
  }
  return list.size();
}

}  // namespace

double to_number(std::string_view flag, const std::string& text) {
  if (const std::optional<double> value = plain_number(text)) return *value;
  std::string reason;
  try {
    if (const std::optional<double> value = plain_number(contact::derive(1, "value", text))) return *value;
  } catch (const contact::Error& error) {
    if (error.status() != CONTACT_ERROR_FORMULA) throw;
    reason = fmt::format(" ({})", error.what());
  }
  throw BadInput(R"({}: "{}" is not a finite number, such as 0.5, 1e-3 or pi/2{})", flag, text, reason);
}

std::int64_t to_count(std::string_view flag, const std::string& text, double most) {
  const double value = to_number(flag, text);
  if (value >= 1 && value <= most && value == std::floor(value)) return static_cast<std::int64_t>(value);
  throw BadInput("{} is {}, but it must be a whole number from 1 to {}", flag, text, most);
}

std::vector<std::string> split_outside_brackets(std::string_view text, char separator) {
  std::vector<std::string> parts;
  std::size_t begin = 0;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '(') ++depth;
    if (text[i] == ')') --depth;
    if (depth > 0 || text[i] != separator) continue;
    parts.emplace_back(trimmed(text.substr(begin, i - begin)));
    begin = i + 1;
  }
  parts.emplace_back(trimmed(text.substr(begin)));
  return parts;
}

std::vector<std::string> to_formulas(std::string_view flag, const std::vector<std::string>& lists) {
  std::vector<std::string> formulas;
  for (const std::string& list : lists) {
    for (std::string& formula : split_outside_brackets(list, ';')) {
      if (!formula.empty()) formulas.push_back(std::move(formula));
    }
  }
  if (formulas.empty() && !lists.empty()) throw BadInput("{} has no formula", flag);
  return formulas;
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

std::vector<Assignment> to_files(std::string_view flag, const std::vector<std::string>& words) {
  std::vector<Assignment> files;
  std::set<std::string_view> names;
  for (const std::string_view word : words) {
    const std::size_t equals = word.find('=');
    const std::string_view name = trimmed(word.substr(0, equals));
    if (equals >= word.size() - 1 || name.empty() || name.find_first_of(" ,;()\"") != std::string_view::npos) {
      throw BadInput(R"({}: "{}" is not NAME=FILE, such as f=forcing.csv)", flag, word);
    }
    if (!names.insert(name).second) throw BadInput("{}: {} is given twice", flag, name);
    files.push_back({std::string(name), std::string(word.substr(equals + 1))});
  }
  return files;
}

}  // namespace cli
