// Implicit equations, solved to round-off: an implicit map is contact only as far as it is solved.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

inline constexpr std::size_t kMaxGroups = 4;

using VectorFunction = std::function<Vector(const Vector&)>;

// The y near `guess` with y = update(y), by iteration, and by Newton's method where that stalls. If `update` turns
// out not to use y, this is its value and nothing is solved. `name` is that of the piece, for messages.
//
// The unknowns are the same coordinates at one or more stages, and `kinds` puts each coordinate in a group, such as the
// positions. Iteration goes on while any coordinate gains digits of its own, however small it is beside the others. It
// has succeeded if each group is solved to the round-off of that group's size.
Vector fixed_point(const std::string& name, const Vector& guess, const std::vector<std::size_t>& kinds,
                   const VectorFunction& update);

// The same for one stage and a single group.
Vector fixed_point(const std::string& name, const Vector& guess, const VectorFunction& update);

// A y with residual(y) = 0, by Newton's method from `guess`.
Vector root_of(const std::string& name, const Vector& guess, const VectorFunction& residual);

}  // namespace contact
