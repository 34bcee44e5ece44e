// Builds the step program from which Jacobians and Lyapunov exponents come. It takes the same steps as the plan, and
// carries one variation δz of the state along by the exact derivative of each piece's map.
#pragma once

#include <vector>

#include "plan/choose/plan.hpp"
#include "plan/compose/carried.hpp"

namespace contact {

// The slots of the program are z and then δz. Its parameters are those of the plan, followed by a variation for each
// parameter in `varied`. New expressions are added to the graph of the plan, so nothing else may be using that graph.
StepProgram variational_program(Plan plan, const std::vector<std::size_t>& varied);

// Whether the next two programs would be of a size that is worth compiling.
bool is_quick_to_carry(const Plan& plan, const CarriedVariations& carried);

// The plan's own step, which also carries all these variations of each trajectory. Its parameters are those of the
// plan. The state keeps its bits, unless the plan is collocation, which iterates on the variations too. That program
// then chooses its steps if `has_variable_steps` is set, and holds the variations to the tolerance.
StepProgram carrying_program(const Plan& plan, const CarriedVariations& carried, bool has_variable_steps);

// The same for a splitting whose kernel chooses the steps. The variations must be a frame.
std::shared_ptr<const DoublingProgram> carrying_doubling(const Plan& plan, const CarriedVariations& frame,
                                                         double order);

// The places in the state of the physical variables. These move by themselves, and the others only follow them:
//   x and u, if H is affine in p;   x and p, if ∂H/∂u does not depend on the state;   and otherwise all.
// This too adds to the graph of the plan.
std::vector<std::size_t> physical_places(const Plan& plan);

}  // namespace contact
