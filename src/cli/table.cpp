#include "table.hpp"

#include <fmt/compile.h>

#include <array>
#include <cmath>

#include "errors.hpp"
#include "problem.hpp"
#include "times.hpp"
#include "values.hpp"

namespace cli {
namespace {

// A spreadsheet takes a cell that begins with one of these signs for a formula, unless an apostrophe comes first.
std::string as_cell(std::string heading) {
  if (heading.find_first_of("=+-@") == 0) heading.insert(0, "'");
  if (heading.find_first_of(",\"\t\r\n") == std::string::npos) return heading;
  std::string cell = "\"";
  for (const char c : heading) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

}  // namespace

std::string value_of_h(const std::string& formula, const contact::Integrator& integrator) {
  return has_name(integrator, "parameters", "H") ? formula : "H";
}

Table::Table(const Arguments& arguments, const contact::Integrator& integrator) : headings_{"t"}, formulas_("t") {
  for (const std::string& formula : to_formulas("--columns", arguments.columns)) {
    try {
      integrator.evaluate(formula);
    } catch (const contact::Error& error) {
      throw BadInput(R"(--columns: "{}": {}{})", formula, error.what(),
                     formula.find(',') == std::string::npos ? "" : ". Put semicolons between the formulas");
    }
    if (formula != "t") add(formula, formula);
  }
  if (arguments.columns.empty()) {
    if (has_name(integrator, "parameters", "log_conformal")) {
      throw BadInput("log_conformal is the name of a column; give the parameter another");
    }
    for (const std::string& variable : integrator.names("variables")) add(variable, variable);
    add("H", value_of_h(arguments.formula, integrator));
    add("log_conformal", "log_conformal");
  }
  const std::int64_t exponents = arguments.lyapunov ? integrator.size("exponents") : 0;
  for (std::int64_t i = 1; i <= exponents; ++i) add(fmt::format("lyapunov{}", i), fmt::format("lyapunov[{}]", i));
}

void Table::add(const std::string& heading, const std::string& formula) {
  headings_.push_back(heading);
  formulas_.append(";").append(formula);
}

std::string header_of(const std::vector<std::string>& headings) {
  std::string header;
  for (const std::string& heading : headings) header.append(as_cell(heading)).append(",");
  header.back() = '\n';
  return header;
}

// The sign of a NaN means nothing, and may differ between runs that agree in all else.
void append_number(std::string& text, double value) {
  std::array<char, 32> digits{};
  const char* end = fmt::format_to(digits.data(), FMT_COMPILE("{}"), std::isnan(value) ? std::abs(value) : value);
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

void RowText::append(std::string& text, contact::Span<const double> values) {
  for (const double* row = values.begin(); row != values.end(); row += width) {
    if (is_same_time(last_time, *row, start)) continue;
    last_time = *row;
    text += before;
    for (std::size_t column = 0; column < width; ++column) {
      if (column > 0) text += ',';
      append_number(text, row[column]);
    }
    text += after;
  }
}

}  // namespace cli
