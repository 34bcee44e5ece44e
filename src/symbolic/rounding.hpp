// Two limits of double precision: the spacing of doubles at 1, and the size at which underflow begins to matter.
#pragma once

#include <limits>

namespace contact {

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

// The rounding error of a smaller number would itself underflow, and be flushed to zero.
inline constexpr double kNearUnderflow = 1e-290;

}  // namespace contact
