// Finds the loops in a list of calls, so that the size of a kernel does not grow with the stages of its scheme.
#pragma once

#include <cstddef>
#include <vector>

#include "backend/stage/staging.hpp"

namespace contact {

// The routines of the `period` calls from `first` on, run `repeats` times over.
struct Loop {
  std::size_t first;
  std::size_t period;
  std::size_t repeats;
};

// Loops that cover all the calls, in order. A call that is in no loop is one with a single repeat.
std::vector<Loop> find_loops(const StagedProgram& program);

// The operations in a kernel with these loops, for one vector. They set the time that compiling takes.
std::size_t kernel_size(const StagedProgram& program);

}  // namespace contact
