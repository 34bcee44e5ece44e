// Finds the arithmetic that a phase repeats for many components, such as the test of each one's error. A loop over one
// copy of it is much quicker to compile.
#pragma once

#include <vector>

#include "backend/stage/phases.hpp"

namespace contact {

struct RolledPhase {
  // Phases that differ only in their rows, and that depend on no other part of the phase.
  std::vector<std::vector<TapePhase>> loops;
  TapePhase rest;
};

RolledPhase roll_up(const TapePhase& phase, const PhasedProgram& program);

}  // namespace contact
