#pragma once

#include "arguments.hpp"
#include "console.hpp"

namespace cli {

// Prints the equations of motion and the plan.
void explain(const Arguments& arguments, Console& console);

// Writes a trajectory as CSV.
void run(const Arguments& arguments, Console& console);

}  // namespace cli
