#include "run/clock.hpp"

#include "error/error.hpp"

namespace contact {

Clock Clock::for_steps(double h, std::int64_t steps) const {
  constexpr std::size_t kMaxSteps = std::size_t{1} << 53U;  // counted exactly in a double
  if (!std::isfinite(h) || h == 0) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the step size h is {}, but it must be finite and not zero", h);
  }
  if (steps < 0) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the number of steps is {}; to go back in time, make h negative", steps);
  }

  Clock clock = *this;
  if (h != h_) {
    // The product and the sum, each with its rounding error (Dekker, Knuth).
    const double span = static_cast<double>(steps_) * h_;
    const double span_error = std::fma(static_cast<double>(steps_), h_, -span);
    clock.origin_ = origin_ + span;
    const double added = clock.origin_ - origin_;
    clock.rest_ += span_error + ((origin_ - (clock.origin_ - added)) + (span - added));
    clock.h_ = h;
    clock.steps_ = 0;
  }
  const auto count = static_cast<std::size_t>(steps);
  if (count > kMaxSteps - clock.steps_ || !std::isfinite(clock.after(count))) {
    throw Error(CONTACT_ERROR_ARGUMENT, "{} steps of h = {} from t = {} are more than the clock can count", steps, h,
                now());
  }
  return clock;
}

}  // namespace contact
