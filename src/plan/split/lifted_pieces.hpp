// Pieces that are integrated numerically, by a lift that the user or the planner chose.
#pragma once

#include "plan/split/lift_options.hpp"
#include "plan/split/piece.hpp"

namespace contact {

// H in the form that the lift needs. Refuses one of the wrong class, with the offending term and a lift that fits.
Expr fit_to(const Lift& lift, Expr hamiltonian);

Piece lifted_piece(const Jet& z, Expr hamiltonian, const Lift& lift);

// For what has no exact flow: a prolonged lift where that fits, and else a Gauss method, at the order of the scheme.
Piece lifted_piece(const Jet& z, Expr hamiltonian);

}  // namespace contact
