#include "run/state/record.hpp"

#include <algorithm>

#include "error/error.hpp"

namespace contact {

void check_count(std::int64_t length, std::size_t count, std::string_view what) {
  if (length == static_cast<std::int64_t>(count)) return;
  throw Error(CONTACT_ERROR_ARGUMENT, "the length is {}, but {} come to {} values", length, what, count);
}

void start_record(const Plan& plan, const double* z, double* record) {
  std::fill_n(std::copy_n(z, plan.state_size(), record), kKeptTallies, 0);
}

Conformal conformal_of(const Plan& plan, const double* record) {
  const double* tallies = record + plan.state_size();
  const auto poles = static_cast<std::int64_t>(tallies[kPoles]);
  return {log_factor_of(tallies), poles % 2 == 0 ? 1 : -1, poles};
}

}  // namespace contact
