// The spacing of doubles at 1, and where they end.
#pragma once

#include <limits>

namespace contact {

inline constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

// The rounding of anything smaller would be flushed to zero.
inline constexpr double kNearUnderflow = 1e-290;

}  // namespace contact
