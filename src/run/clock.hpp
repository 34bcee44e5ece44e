// Time as origin + steps·h, so that it does not drift. The origin moves only when h changes.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>

namespace contact {

class Clock {
 public:
  explicit Clock(double t) : origin_(t) {}

  double now() const { return after(0); }
  double after(std::size_t steps) const { return std::fma(static_cast<double>(steps_ + steps), h_, origin_) + rest_; }

  // The same time, counted in steps of h. Refuses an h or a number of steps that cannot be taken from here.
  Clock for_steps(double h, std::int64_t steps) const;

  void advance(std::size_t steps) { steps_ += steps; }

 private:
  double origin_;
  double rest_ = 0;  // what rounding has dropped from the origin
  double h_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace contact
