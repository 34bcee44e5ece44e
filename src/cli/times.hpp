// The times of the rows.
#pragma once

#include <cstdint>
#include <optional>

namespace cli {

// Whether only rounding parts two times of a run that began at `start`.
bool is_same_time(double a, double b, double start);

// 1, 2 or 5 times a power of ten, which cuts a span > 0 into 200 to 500 parts.
double round_interval(double span);

// start, start + interval, and so on toward the end, which is not among them. The interval is a size.
class Times {
 public:
  Times(double start, double end, double interval);

  std::int64_t count() const { return count_; }

  // Decimals are added as decimals, so that three times 0.1 is 0.3.
  double operator[](std::int64_t i) const;

 private:
  // In units of 10^exponent_, if they are whole numbers of such a unit.
  double start_;
  double stride_;
  std::optional<int> exponent_;
  std::int64_t count_ = 0;
};

}  // namespace cli
