#include "run/tolerance/step_error.hpp"

#include <algorithm>
#include <cmath>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// The rounding error of a flow is relative to the value from which it starts. So a value that falls by this factor in
// each of two successive parts is about to lose its digits, even if the flow is exact.
constexpr double kSteep = 16;
constexpr double kTooSteep = 64;  // the excess that such a step is given

bool is_steep(double large, double middle, double small, double floor) {
  return std::abs(large) > floor && kSteep * std::abs(middle) <= std::abs(large) &&
         kSteep * std::abs(small) <= std::abs(middle);
}

}  // namespace

ErrorMeasure::ErrorMeasure(std::size_t n, double allowed, double rounding)
    : n_(n), allowed_(allowed), rounding_(rounding), sizes_(2 * n + 2), floors_(2 * n + 2), travels_(n) {}

Excess ErrorMeasure::operator()(const Track& track, bool is_frame) {
  const auto& fine = track.fine;
  for (std::size_t i = 0; i < track.count; ++i) {
    double late = 0;
    double whole = 0;
    for (std::size_t k = 0; k <= kParts; ++k) {
      whole = std::max(whole, std::abs(fine[k][i]));
      if (2 * k >= kParts) late = std::max(late, std::abs(fine[k][i]));
    }
    sizes_[i] = late;
    floors_[i] = rounding_ * whole + (track.noise == nullptr ? 0 : track.noise[i]) + kNearUnderflow;
  }
  if (n_ > 1) raise_negligible_pairs(track);

  Excess excess;
  for (std::size_t i = 0; i < track.count; ++i) {
    const double difference = std::abs(track.coarse[i] - fine[kParts][i]);
    excess.is_rounding = excess.is_rounding && difference <= floors_[i];
    double own = difference / (allowed_ * sizes_[i] + floors_[i] / kAim);
    for (std::size_t k = 0; k + 2 <= kParts; ++k) {
      const auto [first, middle, last] = std::array{fine[k][i], fine[k + 1][i], fine[k + 2][i]};
      const bool grows = is_frame && first != 0 && is_steep(last, middle, first, allowed_ * sizes_[i] + floors_[i]);
      if (grows || is_steep(first, middle, last, floors_[i])) own = std::max(own, kTooSteep);
    }
    if (std::isnan(own)) own = HUGE_VAL;
    double& kind = std::abs(fine[0][i]) <= kNearUnderflow && std::isfinite(own) ? excess.at_birth : excess.firm;
    kind = std::max(kind, own);
  }
  return excess;
}

// Raises the sizes of the pairs that a wave has only begun to reach, as step_error.hpp describes. It uses only ratios,
// which do not overflow, and whose bits do not change with the units.
void ErrorMeasure::raise_negligible_pairs(const Track& track) {
  const auto action_ratio = [this](std::size_t i, std::size_t other) {
    return travels_[i] / travels_[other] * (sizes_[n_ + 1 + i] / sizes_[n_ + 1 + other]);
  };
  std::size_t largest = n_;
  for (std::size_t i = 0; i < n_; ++i) {
    travels_[i] = 0;
    for (const double* values : track.fine) travels_[i] = std::max(travels_[i], std::abs(values[i] - track.fine[0][i]));
    if (travels_[i] > 0 && sizes_[n_ + 1 + i] > 0 && (largest == n_ || action_ratio(i, largest) > 1)) largest = i;
  }
  if (largest == n_) return;

  const auto grows = [&](std::size_t i) { return sizes_[i] > std::abs(track.fine[0][i]); };
  for (std::size_t x = 0; x < n_; ++x) {
    const std::size_t p = n_ + 1 + x;
    if (!grows(p) || !(grows(x) || sizes_[x] == 0)) continue;
    const double amplitude = std::sqrt(action_ratio(x, largest)) / kEpsilon;
    for (const std::size_t i : {x, p}) {
      if (amplitude < kEpsilon * kEpsilon) {
        floors_[i] += kTooSteep * (sizes_[i] + std::abs(track.coarse[i]));
      } else if (amplitude < 1) {
        sizes_[i] /= amplitude;
      }
    }
  }
}

}  // namespace contact
