// Time as origin + steps·h, so that it does not drift. The origin moves only when h changes.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace contact {

// The way to a time: whole steps, and then one of another size, unless that is 0.
struct Leg {
  std::size_t whole = 0;
  double last = 0;
};

struct Clock {
  static constexpr std::size_t kMaxSteps = std::size_t{1} << 53U;  // counted exactly in a double

  explicit Clock(double t) : origin(t) {}

  double now() const { return reading ? *reading : after(0); }
  double after(std::size_t more) const { return std::fma(static_cast<double>(steps + more), h, origin) + rest; }

  // The same time, counted in steps of this size. Refuses a size or a count that cannot be taken from here.
  Clock for_steps(double size, std::int64_t count) const;

  // Whether for_steps would surely change nothing and refuse nothing.
  bool counts(double size, std::size_t count) const {
    constexpr double kFarFromOverflow = 1e200;
    return size == h && steps > 0 && count <= kMaxSteps - steps && std::abs(h) + std::abs(origin) < kFarFromOverflow;
  }

  void advance(std::size_t more) {
    steps += more;
    if (more > 0) reading.reset();
  }

  // In steps of h, which must point toward t. What rounding alone would leave over is not made a step of its own.
  Leg leg_to(double t) const;

  // t − after(more), with none of the rounding of the latter.
  double left_to(double t, std::size_t more) const;

  // How far a time near t may lie from another through rounding alone.
  double rounding_at(double t) const;

  double origin;
  double rest = 0;  // what rounding has dropped from the origin
  double h = 0;
  std::size_t steps = 0;
  std::optional<double> reading;  // the time that was asked for, such as 0.3, where the steps come to 3·0.1
};

}  // namespace contact
