#include "times.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "errors.hpp"

namespace cli {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kLargestWhole = 0x1p53;  // up to which doubles count exactly
constexpr double kLargestScale = 1e22;    // the last power of ten that is a double
constexpr double kSliver = 1e-9;          // of an interval: a row so near the end is that of the end
constexpr double kLeastParts = 200;

bool is_whole_at(double scale, double value) { return std::round(value * scale) / scale == value; }

}  // namespace

bool is_same_time(double a, double b, double start) {
  return std::abs(a - b) <= 4 * kEpsilon * std::max(std::abs(b), std::abs(start));
}

double round_interval(double span) {
  const double exponent = std::floor(std::log10(span / kLeastParts));
  const double power = std::pow(10.0, std::abs(exponent));
  const auto times_power = [&](double digit) { return exponent < 0 ? digit / power : digit * power; };
  for (const double digit : {5, 2}) {
    if (times_power(digit) <= span / kLeastParts) return times_power(digit);
  }
  return times_power(1);
}

Times::Times(double start, double end, double interval) : start_(start), stride_(std::copysign(interval, end - start)) {
  if (is_same_time(end + stride_ / 2, end, start)) {
    throw BadInput("rows every {} are too close to tell apart between t = {} and {}; space them by --every", interval,
                   start, end);
  }
  const double farthest = std::max(std::abs(start), std::abs(end));
  for (double scale = 1; scale <= kLargestScale && 2 * farthest * scale < kLargestWhole; scale *= 10) {
    if (!is_whole_at(scale, start) || !is_whole_at(scale, interval)) continue;
    start_ = std::round(start * scale);
    stride_ = std::round(stride_ * scale);
    scale_ = scale;
    break;
  }
  count_ = std::max<std::int64_t>(1, static_cast<std::int64_t>(std::ceil(std::abs(end - start) / interval - kSliver)));
  if (count_ > 1 && is_same_time((*this)[count_ - 1], end, start)) --count_;
}

double Times::operator[](std::int64_t i) const { return std::fma(static_cast<double>(i), stride_, start_) / scale_; }

}  // namespace cli
