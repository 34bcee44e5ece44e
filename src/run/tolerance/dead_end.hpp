// Finds out why a run with variable steps cannot go on: a singularity, a blow-up, a kink, or round-off.
#pragma once

#include "error/error.hpp"
#include "run/tolerance/pace.hpp"

namespace contact {

struct DeadEnd {
  Point at;
  double h;         // the size of the last attempt
  Pace pace;        // the pace when the run arrived there
  bool has_failed;  // whether a step of the kernel failed in that attempt
};

// The error to throw. Its message gives the time, the state and the cause.
Error dead_end_error(const Method& method, Attempt& attempt, const ParameterValues& parameters, const DeadEnd& end);

}  // namespace contact
