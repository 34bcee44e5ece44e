// Errors, timings, and the search for a contestant's best setting.
#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <vector>

namespace bench {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The largest |z − z*| / max(1, |z*|) over all components and members. A run that failed has no states.
inline double error_of(const std::vector<double>& states, const std::vector<double>& reference) {
  if (states.size() != reference.size()) return kInfinity;
  double error = 0;
  for (std::size_t i = 0; i < states.size(); ++i) {
    if (!std::isfinite(states[i])) return kInfinity;
    error = std::max(error, std::abs(states[i] - reference[i]) / std::max(1.0, std::abs(reference[i])));
  }
  return error;
}

template <class Run>
double seconds_for(Run run) {
  const auto start = std::chrono::steady_clock::now();
  run();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The shortest of at least 5 timings, which take at least 0.2 s together.
template <class Run>
double best_seconds(Run run) {
  double best = kInfinity;
  double total = 0;
  for (int runs = 0; runs < 5 || total < 0.2; ++runs) {
    const double seconds = seconds_for(run);
    best = std::min(best, seconds);
    total += seconds;
  }
  return best;
}

// The least effort that meets the target, to within 2%, or infinity if none up to `most` does. The work of a run is
// about proportional to its effort.
template <class Meets>
double least_effort(double least, double most, Meets meets) {
  double enough = least;
  while (!meets(enough)) {
    enough *= 1.5;
    if (enough > most) return kInfinity;
  }
  for (double too_little = enough / 1.5; enough > 1.02 * too_little;) {
    const double middle = std::sqrt(too_little * enough);
    (meets(middle) ? enough : too_little) = middle;
  }
  return enough;
}

}  // namespace bench
