// The spacing of doubles at 1.
#pragma once

#include <limits>

namespace contact {

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

}  // namespace contact
