// What the headings in a file of starts mean.
#pragma once

#include <string>
#include <vector>

#include "console.hpp"
#include "problem.hpp"
#include "reading/number_table.hpp"

namespace cli {

// Passes the headings that resemble a name of this model, whatever its n is.
HeadingTest heading_test(const contact::Integrator& integrator);

// Without the unit in "x (m)" or "x [m]", and without the apostrophe that keeps a spreadsheet from taking it for a
// formula.
std::string bare_heading(std::string_view heading);

// For each column, the parameter, variable or velocity that it gives, or t, or "" if it is passed over. A column of
// numbers whose heading means nothing is refused, since a name with a slip in it would leave its variable at 0.
std::vector<std::string> read_headings(const NumberTable& table, Problem& problem, Console& console);

}  // namespace cli
