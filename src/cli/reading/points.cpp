#include "reading/points.hpp"

#include <utility>

#include "errors.hpp"
#include "reading/number_table.hpp"

namespace cli {
namespace {

// Columns of text are passed over. So are the numbers of the rows, which pandas and R write under an empty heading.
std::vector<std::size_t> columns_of_points(const NumberTable& table) {
  const Layout& layout = table.layout();
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < layout.width; ++column) {
    if (table.has_numbers(column)) columns.push_back(column);
  }
  if (columns.size() == 3 && layout.header && layout.headings[columns[0]].empty()) columns.erase(columns.begin());
  if (columns.size() == 2) return columns;
  table.refuse(
      fmt::format("the table has {} column{} of numbers, but a function needs two: its argument, and then its value{}",
                  columns.size(), columns.size() == 1 ? "" : "s",
                  layout.separator == ',' && columns.size() > 2 && !layout.header
                      ? ". With decimal commas, separate the columns by semicolons"
                      : ""));
}

}  // namespace

Points read_points(TextFile file) {
  NumberTable table(std::move(file), nullptr);
  const std::vector<std::size_t> columns = columns_of_points(table);
  Points points;
  auto& [arguments, values] = points;
  std::int64_t line_before = 0;
  do {
    const double argument = table.number(columns[0]);
    const double value = table.number(columns[1]);
    if (!arguments.empty() && argument == arguments.back()) {
      if (value == values.back()) continue;
      table.refuse(fmt::format("the argument {} has another value in line {}", argument, line_before));
    }
    if (arguments.size() > 1 && (argument > arguments.back()) != (arguments[1] > arguments[0])) {
      table.refuse(
          fmt::format("the argument {} is out of order after {}; the first column is the argument, so sort by it",
                      argument, arguments.back()));
    }
    arguments.push_back(argument);
    values.push_back(value);
    line_before = table.line();
  } while (table.next_row());
  return points;
}

}  // namespace cli
