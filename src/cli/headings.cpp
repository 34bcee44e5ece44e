#include "headings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <memory>
#include <unordered_map>
#include <unordered_set>

#include "errors.hpp"

namespace cli {
namespace {

constexpr std::string_view kOfStart = "start_";
constexpr std::size_t kMostNamedInNote = 5;

std::string lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

bool is_of_start(std::string_view heading) { return lower_case(std::string(heading.substr(0, 6))) == kOfStart; }

// x for x12, X[3], x' and start_x.
std::string stem_of(std::string_view name) {
  if (is_of_start(name)) name.remove_prefix(kOfStart.size());
  name = name.substr(0, name.find_first_of("['"));
  return lower_case(std::string(name.substr(0, name.find_last_not_of("0123456789") + 1)));
}

// The columns of the command's own output that are no start, and those with which people number their rows.
bool is_beside_the_point(const std::string& heading) {
  const std::string lower = lower_case(heading);
  for (const char* name : {"member", "status", "log_conformal", "id", "index"}) {
    if (lower == name) return true;
  }
  return stem_of(heading) == "lyapunov";
}

std::vector<std::string> all_names(const contact::Integrator& integrator) {
  std::vector<std::string> names = integrator.names("variables");
  for (std::string& parameter : integrator.names("parameters")) names.push_back(std::move(parameter));
  names.emplace_back("t");
  return names;
}

bool is_formula(const contact::Integrator& integrator, const std::string& text) {
  try {
    return integrator.evaluate(text).size() == 1;
  } catch (const contact::Error& error) {
    // A parameter that has no value yet is no fault of the formula.
    return error.status() == CONTACT_ERROR_PARAMETER && text.find_first_of("+-*/^(") != std::string::npos;
  }
}

class HeaderReading {
 public:
  HeaderReading(const NumberTable& table, Problem& problem) : table_(table), problem_(problem) {
    for (const std::string& heading : table.layout().headings) headings_.push_back(bare_heading(heading));
    for (std::string& name : all_names(problem.integrator)) {
      const auto [other, is_new] = by_lower_case_.emplace(lower_case(name), name);
      if (!is_new) other->second.clear();
      names_.insert(std::move(name));
    }
    const auto has = [this](const char* name) { return std::count(headings_.begin(), headings_.end(), name) > 0; };
    has_end_time_ = has("t") || has("T");
    is_output_of_sweep_ = has("member") && has("t") && has("status");
    // A T among names in their right case is more likely a temperature or a period.
    if (std::any_of(headings_.begin(), headings_.end(), [this](auto& name) { return names_.count(name) > 0; }) &&
        !has("LOG_CONFORMAL")) {
      by_lower_case_.erase("t");
    }
  }

  std::vector<std::string> meanings() {
    find_variables();
    std::vector<std::string> meanings;
    meanings.reserve(headings_.size());
    for (std::size_t column = 0; column < headings_.size(); ++column) meanings.push_back(meaning_of(column));
    const std::unordered_set<std::string> given(meanings.begin(), meanings.end());
    for (const std::string& name : earlier_starts_) {
      if (given.count(name) > 0 || name.back() == '\'') continue;
      refuse(
          fmt::format("it has start_{0} and the time at the end, but not {0} at that time. Write that file without "
                      "--columns, or remove its column t",
                      name));
    }
    if (given.size() == given.count("")) refuse("the header names no variable and no parameter");
    if (is_output_of_sweep_) find_lost_variables(given);
    return meanings;
  }

  std::vector<std::string> passed_over;  // that the user may have meant to count
  std::vector<std::string> respelled;
  std::vector<std::string> lost;  // the variables that an earlier sweep did not write

 private:
  // Asking the library about each of many thousands of headings would take long, so it is first asked about all at
  // once.
  void find_variables() {
    std::vector<std::string> others;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      const std::string& heading = headings_[column];
      if (heading.empty() || names_.count(heading) > 0 || is_beside_the_point(heading) || is_of_start(heading) ||
          is_value_of_h(column))
        continue;
      if (table_.has_numbers(column)) others.push_back(heading);
    }
    if (!objection_to_start(problem_.integrator, others)) variables_.insert(others.begin(), others.end());
  }

  void find_lost_variables(const std::unordered_set<std::string>& given) {
    const std::vector<std::string> variables = problem_.integrator.names("variables");
    const std::size_t n = variables.size() / 2;
    for (std::size_t i = 0; i < variables.size(); ++i) {
      const bool has_velocity = i > n && given.count(variables[i - n - 1] + "'") > 0;
      if (given.count(variables[i]) == 0 && !has_velocity) lost.push_back(variables[i]);
    }
  }

  // A parameter may be called H or h too. Then the command's own column is known by its neighbour, or by a column h.
  bool is_value_of_h(std::size_t column) const {
    if (headings_[column] == "H" && names_.count("H") == 0 &&
        (names_.count("h") == 0 || std::count(headings_.begin(), headings_.end(), "h") > 0)) {
      return true;
    }
    const auto is_conformal = [this](std::size_t i) {
      return i < headings_.size() && lower_case(headings_[i]) == "log_conformal";
    };
    return lower_case(headings_[column]) == "h" && (is_conformal(column + 1) || is_conformal(column - 1));
  }

  std::string meaning_of(std::size_t column) {
    std::string heading = headings_[column];
    if (is_value_of_h(column)) return "";
    if (names_.count(heading) > 0) return heading;
    if (is_beside_the_point(heading) || (heading.empty() && (column == 0 || !table_.has_numbers(column)))) return "";
    if (heading.empty()) refuse(fmt::format("column {} has numbers, but no heading", column + 1));
    if (is_of_start(heading)) {
      heading.erase(0, kOfStart.size());
      if (has_end_time_) {
        earlier_starts_.push_back(spelling_of(heading).value_or(heading));
        return "";
      }
    }
    if (const std::optional<std::string> name = spelling_of(heading)) {
      if (*name != heading) respelled.push_back(fmt::format("{} for {}", heading, *name));
      return *name;
    }
    if (variables_.count(heading) > 0) return heading;
    const std::optional<std::string> objection = objection_to_start(problem_.integrator, {heading});
    if (!objection) return heading;
    if (table_.has_numbers(column) && !is_formula(problem_.integrator, heading)) {
      refuse(fmt::format("the heading {} is no parameter and no variable ({}). Correct it, or remove its column",
                         quoted_start(heading), *objection));
    }
    passed_over.push_back(quoted_start(heading));
    return "";
  }

  // The name itself, or the only one that differs from it in its case alone.
  std::optional<std::string> spelling_of(const std::string& heading) const {
    if (names_.count(heading) > 0) return heading;
    const auto found = by_lower_case_.find(lower_case(heading));
    if (found == by_lower_case_.end() || found->second.empty() || is_formula(problem_.integrator, heading)) return {};
    return found->second;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    table_.file().refuse(table_.layout().header->number, cause);
  }

  const NumberTable& table_;
  Problem& problem_;
  std::vector<std::string> headings_;
  std::unordered_set<std::string> names_;
  std::unordered_set<std::string> variables_;                   // and velocities, in other spellings
  std::unordered_map<std::string, std::string> by_lower_case_;  // "" where two names have that spelling
  bool has_end_time_;  // as the output of a sweep has, whose columns start_x then belong to an earlier time
  bool is_output_of_sweep_;
  std::vector<std::string> earlier_starts_;
};

std::string first_few(std::vector<std::string> items) {
  const bool has_more = items.size() > kMostNamedInNote;
  items.resize(std::min(items.size(), kMostNamedInNote));
  return fmt::format("{}{}", fmt::join(items, ", "), has_more ? " and so on" : "");
}

}  // namespace

HeadingTest heading_test(const contact::Integrator& integrator) {
  auto stems = std::make_shared<std::unordered_set<std::string>>();
  for (const std::string& name : all_names(integrator)) stems->insert(stem_of(name));
  return [stems](std::string_view heading) { return stems->count(stem_of(bare_heading(heading))) > 0; };
}

std::string bare_heading(std::string_view heading) {
  if (heading.find('\'') == 0) heading.remove_prefix(1);
  // Only the blank sets a unit apart from an index, or from the argument of a function.
  const std::size_t blank = heading.find(' ');
  const bool has_unit = blank != std::string_view::npos && heading.find_first_of("([", blank) == blank + 1 &&
                        heading.find_last_of(")]") + 1 == heading.size();
  return std::string(has_unit ? heading.substr(0, blank) : heading);
}

std::vector<std::string> read_headings(const NumberTable& table, Problem& problem, Console& console) {
  HeaderReading reading(table, problem);
  std::vector<std::string> meanings = reading.meanings();
  const auto note = [&](const std::string& text) {
    console.tell(fmt::format("note: {}: {}", table.file().name(), text));
  };
  if (table.layout().note) note(*table.layout().note);
  if (!reading.respelled.empty()) note("the header has " + first_few(reading.respelled));
  if (!reading.passed_over.empty()) note("passing over the column " + first_few(reading.passed_over));
  if (!reading.lost.empty()) {
    note(fmt::format(
        "it has no column for {}, so the run does not go on from where that sweep ended. For that, write the "
        "file without --columns",
        first_few(reading.lost)));
  }
  return meanings;
}

}  // namespace cli
