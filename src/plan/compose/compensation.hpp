// Compensated sums within a step, for tolerances near round-off.
//
// Each substep adds a small increment to the state, and rounds the sum. As in Kahan's summation, the part that the
// rounding drops is kept in a scratch slot, and is added to the next increment. A step of many substeps then rounds the
// state once, and not once for each substep.
#pragma once

#include "symbolic/program.hpp"

namespace contact {

struct CompensatedSum {
  Expr sum;
  Expr dropped;  // what rounding has dropped from the sum
};

// Adds the increment to the sum, together with what was dropped before.
CompensatedSum plus_compensated(CompensatedSum before, Expr increment);

// Rewrites the routines so that the first `count` slots are summed in this way. Where a routine does not give a slot as
// its old value plus an increment, as in p̄ = p/D, that slot rounds as before.
void compensate(Program& program, std::size_t count);

}  // namespace contact
