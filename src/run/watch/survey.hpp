// The shape of a formula over a stretch of one step, from the polynomial through seven of its values.
#pragma once

#include <array>
#include <cstddef>

namespace contact {

// A point within a step, with the value of the formula there.
struct Probe {
  double tau;    // from the start of the step
  double value;  // NaN where there is none
  double poles;  // of p, crossed so far
};

// As shares of the stretch. They are a little uneven, so that no period of the formula fits them all.
inline constexpr std::array kSurveyPlaces{0.0, 0.15713484, 0.32471796, 0.49349485, 0.66789423, 0.84147098, 1.0};

using Survey = std::array<Probe, kSurveyPlaces.size()>;

// The sizes of that polynomial's coefficients in the Chebyshev basis. The last ones show how well it fits.
class Profile {
 public:
  // The values must be finite.
  explicit Profile(const Survey& survey);

  // A bound on how far the polynomial strays from its mean, by the terms from this degree on.
  double variation(std::size_t degree = 1) const;

  // Whether the formula surely stays farther from zero than the margin.
  bool keeps_clear(double margin) const;

  // Whether it surely rises throughout, or falls throughout.
  bool is_monotone() const;

 private:
  bool fits() const;

  std::array<double, kSurveyPlaces.size()> sizes_{};
};

}  // namespace contact
