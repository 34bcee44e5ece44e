#include "table.hpp"

#include <fmt/format.h>

#include <cmath>

#include "errors.hpp"
#include "times.hpp"

namespace cli {

std::string value_of_h(const std::string& formula, const contact::Integrator& integrator) {
  return has_name(integrator, "parameters", "H") ? formula : "H";
}

Table::Table(const std::string& formula, const Problem& problem, Console& console)
    : state_(problem.integrator.names("variables")),
      formulas_(fmt::format("t;{};{};log_conformal", fmt::join(state_, ";"), value_of_h(formula, problem.integrator))),
      start_(problem.t),
      console_(console) {
  if (has_name(problem.integrator, "parameters", "log_conformal")) {
    throw BadInput("log_conformal is the name of a column; give the parameter another");
  }
}

void Table::write_header() { console_.print(fmt::format("t,{},H,log_conformal\n", fmt::join(state_, ","))); }

std::int64_t Table::write(const std::vector<double>& values) {
  fmt::memory_buffer text;
  std::int64_t rows = 0;
  for (const double* row = values.data(); row != values.data() + values.size() && !std::isnan(*row); row += width()) {
    ++rows;
    if (last_time_ && is_same_time(*last_time_, *row, start_)) continue;
    last_time_ = *row;
    fmt::format_to(fmt::appender(text), "{}\n", fmt::join(row, row + width(), ","));
  }
  console_.print({text.data(), text.size()});
  return rows;
}

}  // namespace cli
