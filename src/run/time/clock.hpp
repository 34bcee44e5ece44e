// Keeps the time of a run as origin + steps·h. Adding h at every step would let rounding errors pile up. The origin
// moves only when h changes.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace contact {

// The steps that lead to a given time: `whole` steps of size h, and then one step of size `last`, unless that is 0.
struct Leg {
  std::size_t whole = 0;
  double last = 0;
};

struct Clock {
  static constexpr std::size_t kMaxSteps = std::size_t{1} << 53U;  // a double holds counts up to this exactly

  explicit Clock(double t) : origin(t) {}

  // The present time, and the time after `more` further steps.
  double now() const { return reading ? *reading : after(0); }
  double after(std::size_t more) const { return std::fma(static_cast<double>(steps + more), h, origin) + rest; }

  // A clock with the same time that counts steps of this size. Refuses a size that is zero or not finite, and a count
  // that is negative or would overflow the clock.
  Clock for_steps(double size, std::int64_t count) const;

  // A clock with the same time that has counted no steps.
  Clock rebased() const;

  // A quick test that for_steps(size, count) would succeed and return this same clock. It may say no when in doubt.
  bool counts(double size, std::size_t count) const {
    constexpr double kFarFromOverflow = 1e200;
    return size == h && steps > 0 && count <= kMaxSteps - steps && std::abs(h) + std::abs(origin) < kFarFromOverflow;
  }

  void advance(std::size_t more) {
    steps += more;
    if (more > 0) reading.reset();
  }

  // The steps from now to t. h must point toward t. A remainder that is only due to rounding gets no step of its own.
  Leg leg_to(double t) const;

  // t − after(more), computed without the rounding error of after(more).
  double left_to(double t, std::size_t more) const;

  // How far two times near t may differ through rounding alone.
  double rounding_at(double t) const;

  double origin;
  double rest = 0;  // what rounding has dropped from the origin
  double h = 0;
  std::size_t steps = 0;

  // The time that the user asked for, if the steps reach it only to within rounding. After three steps of 0.1 toward t
  // = 0.3, the clock reads 0.3 and not 0.30000000000000004.
  std::optional<double> reading;
};

}  // namespace contact
