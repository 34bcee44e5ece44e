// What either back end runs: some steps of a block of members, which lie side by side in lanes.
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
  const double* shared;  // [entry]
  const double* member;  // [entry][lane]
  const double* timed;   // [step][entry]
  Site* sites;           // [procedure]
  std::int64_t steps;    // at least 1
};

}  // namespace contact
