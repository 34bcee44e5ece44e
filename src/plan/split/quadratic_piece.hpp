// The terms of degree 2 at most in x and p, with γu, as one piece that has an exact flow.
#pragma once

#include "plan/split/piece.hpp"
#include "plan/split/terms.hpp"

namespace contact {

struct QuadraticPart {
  Polynomial q;
  Polynomial gamma;
};

// Moves that part out of `terms`, except for the terms that depend on one of the roles `barred`.
QuadraticPart take_quadratic(Graph& graph, Terms& terms, Roles barred);

Piece quadratic_piece(const Jet& z, const QuadraticPart& part);

}  // namespace contact
