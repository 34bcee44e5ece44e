// The arguments of one call of a kernel, in either back end. The call takes some steps of a block of ensemble members,
// which lie side by side in memory, one in each lane.
#pragma once

#include <cstddef>
#include <cstdint>

namespace contact {

// How a tape reaches a procedure: it stores the arguments, calls invoke, and loads the results.
struct Site {
  double* arguments;  // [position][lane]
  double* results;    // [position][lane]
  void (*invoke)(Site*);
  void* owner;
  std::size_t index;
};

struct Block {
  double* state;         // [kept slot][lane]; a lane whose step fails stays at its last completed step
  double* completed;     // [lane], written: the number of steps that the lane completed
  const double* shared;  // [entry] coefficients that are the same for all members and steps
  const double* member;  // [entry][lane] coefficients that differ between members
  const double* timed;   // [step][entry] coefficients that depend on time
  Site* sites;           // [procedure]
  std::int64_t steps;    // at least 1
};

}  // namespace contact
