// Compensated sums within a step, for tolerances near round-off.
//
// Each substep adds a small increment to the state, and rounds the sum. What that rounding drops is kept in a scratch
// slot and goes into the next increment (Kahan). A step of many substeps then rounds the state once, not once for each.
#pragma once

#include "symbolic/program.hpp"

namespace contact {

// For the first `count` slots of the program. A flow that is not written as the slot plus an increment rounds as
// before.
void compensate(Program& program, std::size_t count);

}  // namespace contact
