// Judges a collocation step from the step itself, with no second step to compare it with.
//
// The stages lie on a polynomial, which obeys the equations of motion at the Gauss points. Between them it misses those
// equations by a defect d, and the error of the step is the integral of d, weighted by the sensitivity of the end to
// each time. We evaluate d at the Lobatto points, which lie between the Gauss points and at the two ends of the step.
// The error then has two parts:
//
//   - The plain integral of d, for which Lobatto's rule has the same order as the step. It sees a weak or sudden force
//     in full, and is all the error of a component that no rate depends on, such as u.
//   - The part from the weight. Only its Legendre coefficient of degree s counts, since d is nearly orthogonal to the
//     lower ones. We take that coefficient to be about d/y', as it is for a linear system.
//
// As in run/tolerance/step_error.hpp, each component's error is compared with its own size. The functions that could
// hide something narrow are watched at the same points (feature_check.hpp).
#pragma once

#include "plan/collocation/stage_equations.hpp"
#include "plan/control/step_control.hpp"

namespace contact {

// This also has the routine begin_attempt keep the increments at the start of the step.
Judgement judge_collocation(StageAlgebra& algebra, const StageEquations& equations);

}  // namespace contact
