// Evenly spaced values that are counted in decimals, so that three times 0.1 is 0.3.
#pragma once

#include <cstdint>
#include <optional>

namespace cli {

constexpr double kLargestWhole = 0x1p53;  // up to which doubles count exactly

// digits·10^exponent, correctly rounded at any exponent.
double decimal(double digits, int exponent);

// The digits of a value in units of 10^exponent, if they are whole.
std::optional<double> digits_of(double value, int exponent);

// `count` values, of which the first and the last are exactly those given.
class Spacing {
 public:
  Spacing(double first, double last, std::int64_t count);

  std::int64_t count() const { return count_; }
  double operator[](std::int64_t i) const;

 private:
  // In units of 10^exponent_, if they are whole numbers of such a unit.
  double first_;
  double last_;
  std::optional<int> exponent_;
  std::int64_t count_;
};

}  // namespace cli
