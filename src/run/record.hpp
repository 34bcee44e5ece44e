// The record of one trajectory is the kept slots of its step program: the state, and then the tallies.
#pragma once

#include <cstdint>

#include "plan/plan.hpp"

namespace contact {

// Refuses a time, a length or a value that cannot be the states of `members` members.
void check_states(const Plan& plan, double t, const double* z, std::int64_t length, std::size_t members);

// Refuses a length that is not that of `members` states.
void check_length(const Plan& plan, std::int64_t length, std::size_t members);

// Sets the state, and resets the tallies.
void start_record(const Plan& plan, const double* z, double* record);

struct Conformal {
  double log_factor;
  std::int32_t sign;
  std::int64_t poles;
};

Conformal conformal_of(const Plan& plan, const double* record);

}  // namespace contact
