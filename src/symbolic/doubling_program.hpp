// The programs with which a kernel chooses the steps of a splitting. An attempt takes the step once as a whole and once
// in two halves, and the control compares the results.
#pragma once

#include "symbolic/collocation_program.hpp"

namespace contact {

struct DoublingProgram {
  // The step with two more kept slots, which hold its size and the time at its start. So each member can have its own.
  // It is to be run with h = 1 from t = 0.
  Program step;

  // The control has a single stage, and only the routines aim, take_care and judge. Its `kept_before` holds the slots
  // at the start of the last step, and then those at its middle.
  CollocationProgram control;

  // The variables in which the control gets the kept slots after the whole step, after one half and after both. The
  // last variable of each is 1 if that step has succeeded, and else 0.
  Vector whole;
  Vector middle;
  Vector end;
};

}  // namespace contact
