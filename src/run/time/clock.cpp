#include "run/time/clock.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "symbolic/rounding.hpp"

namespace contact {

Clock Clock::for_steps(double size, std::int64_t count) const {
  if (!std::isfinite(size) || size == 0) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the step size h is {}, but it must be finite and not zero", size);
  }
  if (count < 0) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the number of steps is {}; to go back in time, make h negative", count);
  }

  Clock clock = size == h ? *this : rebased();
  clock.h = size;
  const auto more = static_cast<std::size_t>(count);
  if (more > kMaxSteps - clock.steps || !std::isfinite(clock.after(more))) {
    throw Error(CONTACT_ERROR_ARGUMENT, "{} steps of h = {} from t = {} are more than the clock can count", count, size,
                now());
  }
  return clock;
}

// The origin moves on by steps·h. The rounding errors of the product and of the sum are found exactly, by the methods
// of Dekker and Knuth, and are kept in `rest`.
Clock Clock::rebased() const {
  Clock clock = *this;
  const double span = static_cast<double>(steps) * h;
  const double span_error = std::fma(static_cast<double>(steps), h, -span);
  clock.origin = origin + span;
  const double added = clock.origin - origin;
  clock.rest += span_error + ((origin - (clock.origin - added)) + (span - added));
  clock.steps = 0;
  return clock;
}

Leg Clock::leg_to(double t) const {
  constexpr double kSliver = 1e-9;  // of a step
  const double span = left_to(t, 0);
  const double count = span / h;
  if (!(count < static_cast<double>(kMaxSteps - steps))) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the steps of h = {} from t = {} to {} are more than the clock can count", h,
                now(), t);
  }
  if (count < 0.5) return {0, count <= 0 || std::abs(span) <= rounding_at(t) ? 0 : span};

  const auto nearest = static_cast<std::size_t>(std::round(count));
  const double gap = left_to(t, nearest);
  // A gap that the rounding of h explains is ignored. A gap that is larger but still tiny is added to the last step.
  if (std::abs(gap) <= 2 * kEpsilon * std::abs(t - origin)) return {nearest, 0};
  const bool is_sliver = std::abs(gap) <= std::max(2 * rounding_at(t), kSliver * std::abs(h));
  const std::size_t whole = is_sliver || gap / h < 0 ? nearest - 1 : nearest;
  return {whole, left_to(t, whole)};
}

double Clock::left_to(double t, std::size_t more) const {
  return std::fma(-static_cast<double>(steps + more), h, t - origin) - rest;
}

double Clock::rounding_at(double t) const { return 2 * kEpsilon * std::max(std::abs(t), std::abs(origin)); }

}  // namespace contact
