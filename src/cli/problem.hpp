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

// `tolerance` is the value of that option, or "" if the command adds none to those of --options.
Problem make_problem(const Arguments& arguments, const std::string& tolerance, Console& console);

// Whether the name is among the integrator's names of this kind, such as "parameters". An indexed name counts, so m is
// among them if m[1] is.
bool has_name(const contact::Integrator& integrator, const std::string& kind, std::string_view name);

}  // namespace cli
