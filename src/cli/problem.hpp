// From the formula and the flags to an integrator.
#pragma once

#include <contact/contact.hpp>
#include <string>

#include "arguments.hpp"
#include "console.hpp"

namespace cli {

struct Problem {
  contact::Integrator integrator;  // with the parameters that were given
  double t = 0;                    // the start
};

// `tolerance` is the value of that option unless --options gives one, or "" for fixed steps.
Problem make_problem(const Arguments& arguments, const std::string& tolerance, Console& console);

}  // namespace cli
