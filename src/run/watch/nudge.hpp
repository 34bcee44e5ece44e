// To measure how rounding errors affect a result, we compute it again from slightly changed inputs. That second
// computation is the twin, and the changes are the nudges.
#pragma once

#include <cmath>
#include <cstddef>

#include "symbolic/rounding.hpp"

namespace contact {

// A nudge is this many times a rounding error, and its effect is then divided by the same number. That is large enough
// to be measured, and small enough to act linearly. It also limits how much noise an unstable step can seem to have.
inline constexpr double kMagnified = 65536;

// A factor for the nudge of component i. The factors have sizes from 0.5 to 1 and irregular signs, so that no symmetry
// of the system makes the nudges cancel.
inline double irregular(std::size_t i) {
  const double turns = 0.6180339887498949 * static_cast<double>(i + 1) * static_cast<double>(i + 2);
  const double share = turns - std::floor(turns);
  return share < 0.5 ? share - 1 : share;
}

}  // namespace contact
