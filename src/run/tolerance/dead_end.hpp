// Finds out why a run that chooses its own steps cannot go on.
#pragma once

#include "error/error.hpp"
#include "run/tolerance/pace.hpp"

namespace contact {

struct DeadEnd {
  Point at;
  double h;         // of the last attempt
  Pace pace;        // with which the run came there
  bool has_failed;  // whether a step of the kernel failed in that attempt
};

// It gives the time and the cause.
Error dead_end_error(const Method& method, Attempt& attempt, const ParameterValues& parameters, const DeadEnd& end);

}  // namespace contact
