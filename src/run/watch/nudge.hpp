// What rounding does to a result is measured on a twin, whose inputs are nudged by many roundings.
#pragma once

#include <cmath>
#include <cstddef>

#include "symbolic/rounding.hpp"

namespace contact {

// That many: enough to be measured, and still linear. It also bounds the noise that an unstable step can claim.
inline constexpr double kMagnified = 65536;

// From 0.5 to 1 in size, and of either sign, so that no symmetry of the system cancels the nudges.
inline double irregular(std::size_t i) {
  const double turns = 0.6180339887498949 * static_cast<double>(i + 1) * static_cast<double>(i + 2);
  const double share = turns - std::floor(turns);
  return share < 0.5 ? share - 1 : share;
}

}  // namespace contact
