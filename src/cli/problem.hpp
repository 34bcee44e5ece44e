// From the formula and the flags to an integrator.
#pragma once

#include <contact/contact.hpp>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "console.hpp"

namespace cli {

struct Problem {
  contact::Integrator integrator;  // with the parameters that were given
  double t = 0;                    // the start
  std::vector<double> state;

  void restart() { integrator.set_state(t, state); }
};

Problem make_problem(const Arguments& arguments, Console& console);

}  // namespace cli
