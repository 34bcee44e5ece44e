// The record of one trajectory is the kept slots of its step program: the state, and then the tallies.
#pragma once

#include <cstdint>

#include "plan/choose/plan.hpp"

namespace contact {

// Refuses a length that is not the count of values that `what` have.
void check_count(std::int64_t length, std::size_t count, std::string_view what);

// Sets the state, and resets the tallies.
void start_record(const Plan& plan, const double* z, double* record);

struct Conformal {
  double log_factor;
  std::int32_t sign;
  std::int64_t poles;
};

Conformal conformal_of(const Plan& plan, const double* record);

}  // namespace contact
