// The planner's choice for a run with a tolerance. A kernel that chooses its own steps is many times quicker than the
// general control, so the plans that have one come first: collocation, and a splitting into exact flows.
#pragma once

#include <optional>

#include "plan/choose/plan.hpp"

namespace contact {

// The best plan for these options, which give this tolerance for each step.
Plan make_variable_plan(const Hamiltonian& hamiltonian, const Options& options, double tolerance, bool of_ensemble);

// The best plan of this order. There is none if the pieces cannot reach the order, or the plan would be too large,
// or it would be collocation for an H that the planner does not choose that for.
std::optional<Plan> plan_of_order(const Hamiltonian& hamiltonian, Options options, int order);

}  // namespace contact
