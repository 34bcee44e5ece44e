// The Legendre transform of a Lagrangian that is quadratic in the velocities v:
//   L = ½ v·Mv + b·v + c,   p = Mv + b,   H = p·v − L = ½ (p − b)·M⁻¹(p − b) − c.
// M, b and c may depend on the positions, u and t. With u' = L, the flow of H solves Herglotz's equations.
//
// M⁻¹ is never formed. Gaussian elimination turns the quadratic form into a sum of squares Σ y²/2d, whose pivots d and
// whose y share their parts. That takes n³/6 operations for a full matrix, and a few for each row of a banded one.
#pragma once

#include <optional>

#include "symbolic/expression.hpp"

namespace contact {

struct Legendre {
  // If M is singular everywhere, this is a velocity that the momenta do not determine, and nothing else is set.
  std::optional<Expr> undetermined;

  Expr hamiltonian;
  Vector pivots;                  // Their product is det M.
  bool has_linear_terms = false;  // so that p is not zero at rest
};

// The symbols of the momenta stand for the velocities in L, whose degree in them must be at most 2. `velocities` are
// all of them in ascending order, also those that L does not mention.
Legendre legendre_transform(Expr lagrangian, const Vector& velocities);

}  // namespace contact
