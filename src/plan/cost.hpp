// The planner's estimate of the work in a step.
#pragma once

#include "symbolic/sums.hpp"

namespace contact {

// In additions. What is free of the state is computed ahead, and does not count.
double operations_of(const Program& program);
double operations_of(const LoopedProgram& program);

}  // namespace contact
