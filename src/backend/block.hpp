// What either back end runs: some steps of a block of members, which lie side by side in lanes.
#pragma once

#include <cstdint>

namespace contact {

struct Block {
  double* state;         // [kept slot][lane]; a lane whose step fails stays at its last completed step
  double* completed;     // [lane], written: the number of steps that the lane completed
  const double* shared;  // [entry]
  const double* member;  // [entry][lane]
  const double* timed;   // [step][entry]
  std::int64_t steps;    // at least 1
};

}  // namespace contact
