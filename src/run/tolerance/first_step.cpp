#include "run/tolerance/first_step.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "symbolic/rounding.hpp"

namespace contact {

bool may_freeze(const Plan& plan) {
  return std::any_of(plan.pieces.begin(), plan.pieces.end(), [](const Piece& piece) { return piece.symmetric; });
}

// The first step can be very short, since the steps grow quickly. Its odd digits make it unlikely to be a multiple of a
// period of H. If the plan may freeze, we come up to that size from far below, for as long as a longer step moves every
// component much farther.
double first_step(const Plan& plan, SideStepper& stepper, const double* record, double t, double span) {
  constexpr double kRung = 0x1p16;
  constexpr double kLeastGain = 0x1p8;
  const double wanted = std::abs(span) * kFirstShareOfWay;
  if (!may_freeze(plan)) return wanted;

  double size = wanted;
  while (size > kRung * kNearUnderflow) size /= kRung;
  const double least = size;
  std::vector<double> moved(plan.state_size());
  while (size <= wanted) {
    const double* end = stepper.attempt(record, t, std::copysign(size, span));
    if (end == nullptr && stepper.was_refused()) stepper.fail();
    if (end == nullptr) return size;
    for (std::size_t i = 0; i < moved.size(); ++i) {
      const double before = std::exchange(moved[i], std::abs(end[i] - record[i]));
      const bool has_shown = before > kLeastGain * kEpsilon * std::abs(record[i]) + kNearUnderflow;
      if (has_shown && moved[i] < kLeastGain * before) return std::max(size / (kRung * kRung), least);
    }
    size *= kRung;
  }
  return wanted;
}

}  // namespace contact
