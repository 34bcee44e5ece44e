// A state that does not fit in the registers is best swept once for each pass of a loop: a few slots are loaded, all
// that can be done with them is done, and the results are stored. Along a chain, that works mass by mass.
#pragma once

#include <vector>

#include "backend/stage/repeats.hpp"
#include "backend/stage/staging.hpp"

namespace contact {

// The calls of one pass as one tape, in the order of that sweep.
struct Sweep {
  Tape body;
  std::vector<Source> sources;       // of the inputs; an entry counts from the start of its table
  std::vector<std::size_t> written;  // the slot of each output
};

// The routines must call no procedure.
Sweep sweep_of(const StagedProgram& program, const Loop& loop);

}  // namespace contact
