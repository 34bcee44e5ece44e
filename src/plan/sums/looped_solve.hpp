// Implicit equations in a LoopProgram. They go to the solver of lifts/implicit.hpp, as those that are written out do.
#pragma once

#include <string>
#include <vector>

#include "symbolic/loop_program.hpp"

namespace contact {

// Neighbouring coordinates that have the same unit, such as the positions.
struct UnknownGroup {
  std::size_t count;
  Expr least_size;  // its round-off is that of numbers at least this large
};

// The room that a Solve needs at `next`, beyond one value for each unknown.
std::size_t room_for_checks();

// Takes a Solve whose body writes Φ(y). Adds the statements that measure how much the unknowns have changed, and the
// solver. The unknowns are the same groups, one after another, at each of `stages` stages.
void finish_solve(Solve& solve, LoopProgram& program, const std::string& name, std::size_t stages,
                  const std::vector<UnknownGroup>& groups);

}  // namespace contact
