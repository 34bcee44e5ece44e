// The error of a step, as a multiple of what is allowed. Nothing in it has units.
//
// Each component is judged by its own size in the second half of the step. So a grain of dust counts beside a planet,
// an angle that winds hides nothing, and an oscillation that decays keeps its digits. Three kinds of component have no
// size that could serve:
//
//   One that is zero but for round-off. Each component may be off by its own rounding noise as well.
//   One that a wave has only begun to reach. While both x and p of a pair grow, the pair counts as no smaller
//     than round-off beside the pair that moves most. The products Δx·p all have the units of u, and so compare them.
//   One that starts from exactly zero. It may grow as so high a power of t that no step gets it right. Its error is
//     reported apart, and the control lets it pass once the step is too short to matter.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

namespace contact {

// A step is taken in this many equal parts, and compared with the same step in one.
inline constexpr std::size_t kParts = 4;

// The values of some components, which begin as a state does: with x, u and p.
struct Track {
  std::array<const double*, kParts + 1> fine;  // at the start, and after each part
  const double* coarse;                        // after the step in one part
  const double* noise;                         // their rounding noise over the step, or null if it is still unknown
  std::size_t count;
};

struct Excess {
  double firm = 0;
  double at_birth = 0;      // of the components that start from exactly zero
  double bare = 0;          // the larger of those two before any noise was known
  bool is_rounding = true;  // no component is off by more than its rounding
};

class ErrorMeasure {
 public:
  // The control aims at this share of what is allowed.
  static constexpr double kAim = 0.25;

  // The two results may differ by the share `allowed` of a component's size, and rounding alone makes them differ by
  // the share `rounding`.
  ErrorMeasure(std::size_t n, double allowed, double rounding);

  // With `is_frame`, the track is a column that is to be made orthogonal to others, and so must not grow too steeply.
  Excess operator()(const Track& track, bool is_frame = false);

  // For the last track: the size by which each component was judged, and the error that was put down to rounding.
  const std::vector<double>& sizes() const { return sizes_; }
  const std::vector<double>& floors() const { return floors_; }

 private:
  void raise_negligible_pairs(const Track& track);

  std::size_t n_;
  double allowed_;
  double rounding_;
  std::vector<double> sizes_;
  std::vector<double> floors_;
  std::vector<double> travels_;  // of the positions
};

}  // namespace contact
