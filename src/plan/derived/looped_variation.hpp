// The same as variation.hpp, for a step program whose sums stay loops.
#pragma once

#include <vector>

#include "plan/choose/plan.hpp"

namespace contact {

// It differentiates the plan's LoopProgram statement by statement, in the graph of that program.
LoopProgram looped_variational_program(const Plan& plan, const std::vector<std::size_t>& varied);

}  // namespace contact
