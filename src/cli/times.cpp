#include "times.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "decimals.hpp"
#include "errors.hpp"

namespace cli {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kSliver = 1e-9;  // of an interval: a row so near the end is that of the end
constexpr double kLeastParts = 200;

}  // namespace

bool is_same_time(double a, double b, double start) {
  return std::abs(a - b) <= 4 * kEpsilon * std::max(std::abs(b), std::abs(start));
}

double round_interval(double span) {
  const double most = span / kLeastParts;
  const auto exponent = static_cast<int>(std::floor(std::log10(std::max(most, std::numeric_limits<double>::min()))));
  for (const double digit : {5, 2}) {
    if (decimal(digit, exponent) <= most) return decimal(digit, exponent);
  }
  return decimal(1, exponent);
}

Times::Times(double start, double end, double interval) : start_(start), stride_(std::copysign(interval, end - start)) {
  if (is_same_time(end + stride_ / 2, end, start)) {
    throw BadInput("rows every {} are too close to tell apart between t = {} and {}; space them by --every", interval,
                   start, end);
  }
  const double farthest = std::max(std::abs(start), std::abs(end));
  for (auto exponent = static_cast<int>(std::ceil(std::log10(std::min(interval, farthest))));
       2 * std::max(farthest, interval) < kLargestWhole * decimal(1, exponent) && !exponent_; --exponent) {
    const std::optional<double> first = digits_of(start, exponent);
    const std::optional<double> stride = digits_of(stride_, exponent);
    if (!first || !stride) continue;
    start_ = *first;
    stride_ = *stride;
    exponent_ = exponent;
  }
  count_ = std::max<std::int64_t>(1, static_cast<std::int64_t>(std::ceil(std::abs(end - start) / interval - kSliver)));
  if (count_ > 1 && is_same_time((*this)[count_ - 1], end, start)) --count_;
}

double Times::operator[](std::int64_t i) const {
  const double time = std::fma(static_cast<double>(i), stride_, start_);
  return exponent_ ? decimal(time, *exponent_) : time;
}

}  // namespace cli
