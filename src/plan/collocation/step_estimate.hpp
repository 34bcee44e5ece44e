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
// hide something narrow are watched at the same points, with the reasoning of run/formulas/feature_watch.hpp.
#pragma once

#include "plan/collocation/stage_equations.hpp"

namespace contact {

struct StepEstimate {
  // Has the routine begin_attempt keep the increments at the start of the step.
  StepEstimate(StageAlgebra& algebra, const StageEquations& equations);

  Expr excess;   // the error as a multiple of the error that is allowed, summed over the components
  Expr suspect;  // the part of the excess that is too large for a smooth motion, and so may be rounding noise

  // At most 1 if the points resolve the arguments of the functions. It grows in proportion to the step.
  Expr roughness;

  // The condition that the base of a power may vanish within the step, as at a pole or a kink.
  Expr is_near_singular;
};

}  // namespace contact
