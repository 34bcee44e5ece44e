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
// Unknowns of one group are of one kind, such as positions, and round-off is judged against the group's own size.
Vector fixed_point(const std::string& name, const Vector& guess, const std::vector<std::size_t>& groups,
                   const VectorFunction& update);

// The same for a single group.
Vector fixed_point(const std::string& name, const Vector& guess, const VectorFunction& update);

// A y with residual(y) = 0, by Newton's method from `guess`.
Vector root_of(const std::string& name, const Vector& guess, const VectorFunction& residual);

}  // namespace contact
