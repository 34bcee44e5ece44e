// Builds the step program from which Jacobians and Lyapunov exponents come. It takes the same steps as the plan, and
// carries one variation δz of the state along by the exact derivative of each piece's map.
#pragma once

#include <vector>

#include "plan/choose/plan.hpp"

namespace contact {

// The slots of the program are z and then δz. Its parameters are those of the plan, followed by a variation for each
// parameter in `varied`. New expressions are added to the graph of the plan, so nothing else may be using that graph.
StepProgram variational_program(Plan plan, const std::vector<std::size_t>& varied);

// The places in the state of the physical variables. These move by themselves, and the others only follow them:
//   x and u, if H is affine in p;   x and p, if ∂H/∂u does not depend on the state;   and otherwise all.
// This too adds to the graph of the plan.
std::vector<std::size_t> physical_places(const Plan& plan);

}  // namespace contact
