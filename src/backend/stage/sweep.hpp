// Reorders the work of a loop for a state that is too large for the registers.
//
// Run one after another, the drift and the kick would each load and store the whole state. A sweep goes over the state
// only once for each repeat of the loop: it loads a few slots, does all that can be done with them, and stores the
// results. Along a chain, it works mass by mass. The operations stay the same, and so do the bits of the results.
#pragma once

#include <vector>

#include "backend/stage/repeats.hpp"
#include "backend/stage/staging.hpp"

namespace contact {

// The calls of one repeat of a loop as a single tape, in the order of the sweep.
struct Sweep {
  Tape body;
  std::vector<Source> sources;       // for each input; here the index of an entry counts from the start of its table
  std::vector<std::size_t> written;  // for each output, the slot that it goes to
};

// The routines of the loop must call no procedure.
Sweep sweep_of(const StagedProgram& program, const Loop& loop);

}  // namespace contact
