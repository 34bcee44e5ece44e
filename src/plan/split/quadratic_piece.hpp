// Gathers the terms of degree 2 at most in x and p, together with γu, into one piece. Their equations of motion are
// linear, so the piece has an exact flow (flows/quadratic.cpp).
#pragma once

#include "plan/split/piece.hpp"
#include "plan/split/terms.hpp"

namespace contact {

// The most positions of a quadratic piece, since the matrices of its flow are dense.
inline constexpr std::size_t kMaxQuadraticDimension = 64;

// The Hamiltonian q(x, p) + gamma·u.
struct QuadraticPart {
  Polynomial q;
  Polynomial gamma;
};

// Removes those terms from `terms`, and returns them. A term stays if it depends on a kind of symbol that is in
// `barred`, such as role::time. In a system with too many positions for dense matrices, all terms stay.
QuadraticPart take_quadratic(Graph& graph, Terms& terms, Roles barred);

Piece quadratic_piece(const Jet& z, const QuadraticPart& part);

}  // namespace contact
