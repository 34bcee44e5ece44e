// Finds the loops in the list of a step's calls, so that the size of a kernel does not grow with the number of stages
// of its scheme. For example, the calls A B A B A B A are three repeats of A B, and then A. The repeats have different
// weights, but those only affect the entries that they read from the tables.
#pragma once

#include <cstddef>
#include <vector>

#include "backend/stage/staging.hpp"

namespace contact {

// The calls from index `first` on run the same `period` routines, `repeats` times over.
struct Loop {
  std::size_t first;
  std::size_t period;
  std::size_t repeats;
};

// Loops that cover all the calls, in order. A call that is not repeated is given as a loop with period = repeats = 1.
std::vector<Loop> find_loops(const StagedProgram& program);

// The number of operations in the code of a kernel with these loops, for one vector. It decides how long compiling
// takes.
std::size_t kernel_size(const StagedProgram& program);

}  // namespace contact
