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

// The Chebyshev coefficients of the polynomial through a survey. If the last ones are small, the
// polynomial fits the formula well.
class Profile {
 public:
  // The values must be finite.
  explicit Profile(const Survey& survey);

  // The sum of the sizes from this degree on. From degree 1, it bounds how far the polynomial strays from its mean.
  double variation(std::size_t degree = 1) const;

  // Whether the formula surely stays farther from zero than the margin.
  bool keeps_clear(double margin) const;

  // Whether the formula surely has one zero at most, and is monotone wherever it comes within the margin of zero.
  // `doubt` bounds a smooth error of the survey, which is 0 at both ends.
  bool has_one_zero_at_most(double margin, double doubt) const;

  // Where the polynomial is zero, as a fraction of the stretch, and its slope by that fraction. Its values at the two
  // ends must differ in sign.
  struct Root {
    double place;
    double slope;
  };
  Root root() const;

 private:
  bool fits() const;
  bool is_monotone(double least_slope) const;
  double value_at(double place) const;

  std::array<double, kSurveyPlaces.size()> coefficients_{};
  std::array<double, kSurveyPlaces.size()> sizes_{};
};

}  // namespace contact
