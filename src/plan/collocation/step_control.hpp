// The step control inside a collocation kernel: the routines that size an attempt, and accept or reject it.
//
// It covers the smooth parts of a run. Where it cannot vouch for a step, as at a kink, a pole or the birth of a
// component from zero, it gives up. The control of run/tolerance then takes that one step. Like that control, it uses
// only ratios of times, so the steps do not depend on the units.
#pragma once

#include "plan/collocation/stage_equations.hpp"

namespace contact {

// Fills in the routines aim, begin_attempt and judge.
void add_step_control(StageAlgebra& algebra, const StageEquations& equations);

}  // namespace contact
