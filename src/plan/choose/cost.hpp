// The planner's estimate of the work in a step.
#pragma once

#include "plan/choose/plan.hpp"

namespace contact {

// The work of one step, in units of one addition. Values that do not depend on the state are computed ahead of the
// steps, and do not count.
double operations_of_step(const Plan& plan);

// With variable steps, the matrix exponentials of the quadratic flows must be computed again for each new step size.
// This is that extra work, averaged over the steps of the kernel.
double operations_for_new_step_size(const Plan& plan);

// The same as operations_of_step, but never zero, so that one may divide by it.
inline double operations_of(const Plan& plan) { return 1 + operations_of_step(plan); }

}  // namespace contact
