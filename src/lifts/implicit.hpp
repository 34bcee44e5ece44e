// Implicit equations, solved to round-off: an implicit map is contact only as far as it is solved.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "symbolic/procedure.hpp"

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

// The solver behind fixed_point, for a caller that runs the inner function itself. The outputs of that function are
// Φ(y), the change of each group, the sum over the coordinates of their relative changes, and the same sum over the
// groups.
std::shared_ptr<const Procedure> fixed_point_solver(const std::string& name, const std::vector<std::size_t>& kinds,
                                                    std::size_t stages);

// How much some unknowns have changed in one iteration, from y to `next`. The relative change is norm/size.
struct Change {
  Expr norm;
  Expr size;
};
Change change_of(const Vector& guess, const Vector& y, const Vector& next);

// A y with residual(y) = 0, by Newton's method from `guess`.
Vector root_of(const std::string& name, const Vector& guess, const VectorFunction& residual);

}  // namespace contact
