// The planner's estimate of the work in a step.
#pragma once

#include "symbolic/program.hpp"

namespace contact {

// In additions. What is free of the state is computed ahead, and does not count.
double operations_of(const Program& program);

}  // namespace contact
