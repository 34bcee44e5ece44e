// The columns of the CSV that a run writes, and the text of its rows.
#pragma once

#include <contact/contact.hpp>
#include <limits>
#include <string>
#include <vector>

#include "arguments.hpp"

namespace cli {

// The formula for the value of the Hamiltonian. That is "H", unless a parameter has taken this name.
std::string value_of_h(const std::string& formula, const contact::Integrator& integrator);

// The columns that come from the run itself. The first is the time.
class Table {
 public:
  // The integrator has a state and all its parameters, and tracks the exponents if they are wanted.
  Table(const Arguments& arguments, const contact::Integrator& integrator);

  const std::vector<std::string>& headings() const { return headings_; }
  const std::string& formulas() const { return formulas_; }
  std::size_t width() const { return headings_.size(); }

 private:
  void add(const std::string& heading, const std::string& formula);

  std::vector<std::string> headings_;
  std::string formulas_;
};

std::string header_of(const std::vector<std::string>& headings);

// Appends the fewest digits that read back as this value.
void append_number(std::string& text, double value);

// Turns the values of one trajectory into lines of text.
struct RowText {
  void append(std::string& text, contact::Span<const double> values);

  std::size_t width;
  double start;        // the time at which the trajectory began
  std::string before;  // what each line has before the values, and after them
  std::string after = "\n";
  double last_time = std::numeric_limits<double>::quiet_NaN();  // No time gets two rows.
};

}  // namespace cli
