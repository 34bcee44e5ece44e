// The CSV that a run writes. No time gets two rows.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "console.hpp"
#include "problem.hpp"

namespace cli {

// The formula for the value of the Hamiltonian. That is "H", unless a parameter has taken this name.
std::string value_of_h(const std::string& formula, const contact::Integrator& integrator);

class Table {
 public:
  Table(const std::string& formula, const Problem& problem, Console& console);

  // Of the columns.
  const std::string& formulas() const { return formulas_; }
  std::size_t width() const { return state_.size() + 3; }

  void write_header();

  // Up to the first row that the run has not reached, whose time is NaN. Returns how many it had reached.
  std::int64_t write(const std::vector<double>& values);

 private:
  std::vector<std::string> state_;
  std::string formulas_;
  double start_;
  std::optional<double> last_time_;
  Console& console_;
};

}  // namespace cli
