// A bound on the rates of a linear system y' = My that does not depend on the units of y.
//
// A norm of M would depend on them: for an oscillator it adds the entries 1/m and k, whose units differ. But the
// geometric mean of the entries round a cycle i → j → ... → i is a pure rate, such as √(k/m). In the best units, no
// entry is larger than the largest such mean, which Karp's algorithm finds. It works with logarithms that are rounded
// to integers, so that a change of units by powers of two changes no bit of the result.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace contact {

// Only the constructor allocates memory.
class FastestRate {
 public:
  explicit FastestRate(std::size_t size) : size_(size), logs_(size * size), walks_((size + 1) * size) {}

  // An upper bound on the largest sum of a column of |M| in the best units. entry(i, j) must return |M_ij|.
  template <class Entry>
  double operator()(Entry entry) {
    std::size_t most_entries = 0;
    for (std::size_t j = 0; j < size_; ++j) {
      std::size_t entries = 0;
      for (std::size_t i = 0; i < size_; ++i) {
        const double value = entry(i, j);
        if (!std::isfinite(value)) return value;
        logs_[j * size_ + i] = value == 0 ? kNone : log_of(value);
        entries += value == 0 ? 0 : 1;
      }
      most_entries = std::max(most_entries, entries);
    }
    return static_cast<double>(most_entries) * std::exp2(largest_cycle_mean() / kPerOctave);
  }

 private:
  static constexpr std::int64_t kNone = -(std::int64_t{1} << 40U);  // stands for the logarithm of 0
  static constexpr int kPerOctave = 8;

  // kPerOctave·log₂(value), rounded up. For the mantissa m it uses the tangent at m = 1.44: log₂ m < m − 0.91.
  static std::int64_t log_of(double value) {
    int exponent = 0;
    const double mantissa = 2 * std::frexp(value, &exponent);
    return std::int64_t{kPerOctave} * (exponent - 1) + static_cast<int>(kPerOctave * (mantissa - 0.91)) + 1;
  }

  // walk(k, i) is the largest sum of logarithms along any walk of k entries that ends at i. By Karp's theorem, the
  // largest mean round a cycle is the maximum over i of the minimum over k of (walk(size, i) − walk(k, i))/(size − k).
  double largest_cycle_mean() {
    for (std::size_t k = 1; k <= size_; ++k) {
      for (std::size_t j = 0; j < size_; ++j) {
        std::int64_t most = kNone;
        for (std::size_t i = 0; i < size_; ++i) most = std::max(most, walk(k - 1, i) + logs_[j * size_ + i]);
        walks_[k * size_ + j] = most;
      }
    }
    double largest = -HUGE_VAL;
    for (std::size_t i = 0; i < size_; ++i) {
      if (walk(size_, i) < kNone / 2) continue;
      double least = HUGE_VAL;
      for (std::size_t k = 0; k < size_; ++k) {
        least = std::min(least, static_cast<double>(walk(size_, i) - walk(k, i)) / static_cast<double>(size_ - k));
      }
      largest = std::max(largest, least);
    }
    return largest;
  }

  std::int64_t walk(std::size_t length, std::size_t end) const { return walks_[length * size_ + end]; }

  std::size_t size_;
  std::vector<std::int64_t> logs_;
  std::vector<std::int64_t> walks_;
};

}  // namespace contact
