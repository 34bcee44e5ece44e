// The step control inside a kernel: the routines that size an attempt, and accept or reject it.
//
// It covers the smooth parts of a run. Where it cannot vouch for a step, as at a kink, a pole or the birth of a
// component from zero, it gives up. The control of run/tolerance then takes that one step. Like that control, it uses
// only ratios of times, so the steps do not depend on the units.
#pragma once

#include "plan/control/stage_algebra.hpp"

namespace contact {

// What is known of an attempt once it has been taken.
struct Judgement {
  Vector after;        // the kept slots at its end
  Expr has_succeeded;  // a condition
  Expr excess;         // the error as a multiple of the error that is allowed
  double aim = 0;      // the control chooses each step so as to give this excess
  double order = 0;
  Expr most_growth;  // a further limit on the size of the next step, as a multiple of this one

  // These two are as in feature_check.hpp.
  Expr roughness;
  Expr is_near_singular;

  Expr is_cancelling;  // as in feature_check.hpp, for the whole attempt
  Expr may_be_noise;   // the condition that the routine take_care should bound the rounding errors
  Expr has_cared;      // a variable that is 1 once that has been done
};

// Fills in the routines aim and judge, and adds to take_care. The first also clears the variables `noise`.
void add_step_control(StageAlgebra& algebra, Expr hamiltonian, const Judgement& judgement, const Vector& noise);

}  // namespace contact
