// Looks at evenly spaced samples of a step, and finds the first switch that the step crosses.
//
// An argument may also dip through zero and back between two samples. It cannot if it bends little beside its distance
// from zero, and the step is too long unless that is so.
#pragma once

#include <optional>
#include <vector>

#include "run/switches/gauge.hpp"

namespace contact {

struct Transit {
  Switch of;
  double side;         // the sign of g before it
  std::size_t sample;  // the last sample before it
  double share;        // about how far it lies toward the next sample
};

struct Sighting {
  std::optional<Transit> first;
  // At most 1 if no switch can be crossed between the samples. It grows roughly as the square of their spacing.
  double roughness = 0;
};

// How likely it is that a function with these values at three or more evenly spaced points, none of them negative, has
// a zero between two of them. Up to 1, it has none.
double roughness_of_dip(const double* values, std::size_t count, double rounding);

class Lookout {
 public:
  // The gauge must outlive this object.
  explicit Lookout(Gauge& gauge) : gauge_(&gauge) {}

  // Looks at Gauge::kMaxPoints points. `sizes` may give the size by which the error of each component was judged. Where
  // that is far larger than the component itself, as ahead of a wave in a chain, its sign means nothing.
  Sighting look(const Point* points, bool only_in_time, const double* sizes = nullptr);

 private:
  void judge(const Switch& of, double side, const Gauge::Values& arguments);
  double noise_of(const Switch& of, const Gauge::Values& distances);

  Gauge* gauge_;
  Slopes slopes_;
  Sighting found_;
  const Point* points_ = nullptr;
  const double* sizes_ = nullptr;
};

}  // namespace contact
