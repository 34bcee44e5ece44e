// Judges whether the formula of an event can have a zero in some stretch of a step. A survey is the values of the
// formula at seven points of the stretch, and its profile describes the polynomial through them.
#pragma once

#include <array>
#include <cstddef>

namespace contact {

// A point within a step, with the value of the formula there.
struct Probe {
  double tau;    // the time since the start of the step
  double value;  // NaN if the formula has no value there
  double poles;  // the number of poles of p crossed so far, or 0 if they do not affect the formula
};

// The points of a survey, as fractions of the stretch. They are spaced a little unevenly, so that a periodic formula
// cannot have the same phase at all of them.
inline constexpr std::array kSurveyPlaces{0.0, 0.15713484, 0.32471796, 0.49349485, 0.66789423, 0.84147098, 1.0};

using Survey = std::array<Probe, kSurveyPlaces.size()>;

// The sizes of the Chebyshev coefficients of the polynomial through a survey. If the last ones are small, the
// polynomial fits the formula well.
class Profile {
 public:
  // The values must be finite.
  explicit Profile(const Survey& survey);

  // The sum of the sizes from this degree on. From degree 1, it bounds how far the polynomial strays from its mean.
  double variation(std::size_t degree = 1) const;

  // Whether the formula surely stays farther from zero than the margin.
  bool keeps_clear(double margin) const;

  // Whether the formula surely rises throughout the stretch, or falls throughout it.
  bool is_monotone() const;

 private:
  bool fits() const;

  std::array<double, kSurveyPlaces.size()> sizes_{};
};

}  // namespace contact
