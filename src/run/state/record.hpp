// A record holds what one trajectory carries from step to step. That is the state (x, u, p), and then the tallies that
// follow the conformal factor (plan/compose/step.hpp). These are the kept slots of the step program.
#pragma once

#include <cstdint>

#include "plan/choose/plan.hpp"

namespace contact {

// Refuses a caller's array unless its length is `count`. `what` names its contents for the message.
void check_count(std::int64_t length, std::size_t count, std::string_view what);

// Copies the state z into the record, and resets the conformal factor to 1.
void start_record(const Plan& plan, const double* z, double* record);

// The conformal factor c = sign·exp(log_factor), and the net number of poles of p that have been crossed.
struct Conformal {
  double log_factor;
  std::int32_t sign;
  std::int64_t poles;
};

Conformal conformal_of(const Plan& plan, const double* record);

}  // namespace contact
