// Tests within a kernel whether the points of a step resolve the functions that could hide something narrow. The
// reasoning is that of run/formulas/feature_watch.hpp, but each test needs only two neighbouring points.
#pragma once

#include <optional>
#include <vector>

#include "symbolic/narrow_features.hpp"

namespace contact {

class FeatureCheck {
 public:
  explicit FeatureCheck(Expr hamiltonian);

  // The arguments of the functions.
  Vector arguments() const;

  // How long a step from the time t may be before it meets a knot of a table in t, if there is such a table. The run
  // goes forward if `direction` is positive.
  std::optional<Expr> room(Expr t, Expr direction) const;

  // The condition, at one point, that a quotient is losing its digits, as (1 − cos(x))/x² does near 0. Its rounding
  // noise must not be allowed for, since it grows without bound as the steps close in.
  Expr is_cancelling() const;

  // Includes two neighbouring points, at which the arguments have these values.
  void include(const Vector& before, const Vector& now);

  // At most 1 if the points resolve the arguments. It grows in proportion to their spacing.
  Expr roughness;

  // The condition that the base of a power may vanish between the points, or that a switch may lie there. The knots
  // that `room` foresees do not count.
  Expr is_near_singular;

 private:
  std::vector<FeatureInFormula> features_;
};

}  // namespace contact
