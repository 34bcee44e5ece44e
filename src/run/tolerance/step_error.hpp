// Measures the error of a step as a multiple of the error that is allowed. That multiple is called the excess, and a
// step passes if its excess is at most 1. No choice of units affects it.
//
// The error of each component is compared with that component's own size in the second half of the step. So a grain of
// dust counts beside a planet, an angle that grows large hides no error in other components, and an oscillation that
// decays keeps its digits. Three kinds of component have no size that could serve:
//
//   - A component that is zero except for round-off. So each component may also be off by its own rounding noise.
//   - A mass in a chain that a wave has only begun to reach. While both its x and its p grow, they are given at least
//     the size of the round-off of the pair (x, p) that moves most. Pairs are compared by the products Δx·p, which
//     all have the units of u.
//   - A component that starts from exactly zero. It may grow as so high a power of t that no step gets it right. Its
//     excess is reported separately, and the control lets it pass once the step is too short to matter.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace contact {

// A step is taken in this many equal parts, and compared with the same step in one.
inline constexpr std::size_t kParts = 4;

// The values that one attempt has given to `count` components, which begin with x, u and p. They belong to the state,
// or to one column of a Jacobian.
struct Track {
  std::array<const double*, kParts + 1> fine;  // at the start, and after each part
  const double* coarse;                        // after the step in one part
  const double* noise;                         // the rounding noise of each over the step, or null if not yet known
  std::size_t count;
};

struct Excess {
  // The largest excess among the components that do not start from exactly zero.
  double firm = 0;
  double at_birth = 0;      // the largest among those that do
  double bare = 0;          // the larger of those two, before any noise was allowed for
  bool is_rounding = true;  // whether every difference is within the rounding of its component
};

class ErrorMeasure {
 public:
  // The control chooses each step so as to give this excess.
  static constexpr double kAim = 0.25;

  // The fine and the coarse result may differ by the fraction `allowed` of a component's size. Rounding alone makes
  // them differ by up to the fraction `rounding`.
  ErrorMeasure(std::size_t n, double allowed, double rounding);

  // `is_frame` tells that the track is a Lyapunov vector. That must not grow too steeply within a step, or it would
  // lose its digits when it is made orthogonal to the others.
  Excess operator()(const Track& track, bool is_frame = false);

  // For each component of the last track: the size with which its error was compared, and the error that was allowed
  // for rounding.
  const std::vector<double>& sizes() const { return sizes_; }
  const std::vector<double>& floors() const { return floors_; }

 private:
  void raise_negligible_pairs(const Track& track);

  std::size_t n_;
  double allowed_;
  double rounding_;
  std::vector<double> sizes_;
  std::vector<double> floors_;
  std::vector<double> travels_;  // how far each position has moved within the step
};

}  // namespace contact
