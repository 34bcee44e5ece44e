// The size of the first attempt of a run, when nothing is known about its time scale.
#pragma once

#include "run/method/side_stepper.hpp"

namespace contact {

// The longest first step, as a share of the way.
inline constexpr double kFirstShareOfWay = 5.894126784800e-7;

// Whether the plan solves implicit equations. Such a step stays bounded however long it is: one of a million periods
// leaves an oscillator nearly where it was, and so do its four parts. Comparing those shows no error.
bool may_freeze(const Plan& plan);

// For a run of this length, with its sign, from the record at the time t. The result has no sign.
double first_step(const Plan& plan, SideStepper& stepper, const double* record, double t, double span);

}  // namespace contact
