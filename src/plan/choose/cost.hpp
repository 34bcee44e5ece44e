// The planner's estimate of the work in a step.
#pragma once

#include "plan/choose/plan.hpp"

namespace contact {

// In additions. What is free of the state is computed ahead, and does not count.
double operations_of(const Program& program);
double operations_of(const LoopedProgram& program);

// Those of the matrix exponentials of its quadratic flows, as a share of each step of a run with variable steps.
double operations_for_new_step_size(const Plan& plan);

inline double operations_of(const Plan& plan) {
  return 1 + (plan.loops ? operations_of(*plan.loops) : operations_of(plan.program));
}

}  // namespace contact
