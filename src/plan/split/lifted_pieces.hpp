// Makes the pieces that are integrated numerically, by a lift (src/lifts) that the user or the planner has chosen.
#pragma once

#include "plan/split/lift_options.hpp"
#include "plan/split/piece.hpp"

namespace contact {

// A prolonged lift that is written out has a dense Jacobian, so it takes no more positions than this.
inline constexpr std::size_t kMaxProlongedDimension = 500;

// A prolonged lift takes about n³ operations for its Jacobian, while a Gauss method needs no matrix. Up to this n, the
// prolonged lift is the cheaper of the two.
inline constexpr std::size_t kMaxAutomaticProlongedDimension = 3;

// The piece for a lift, with all but its image. Only a Gauss method uses `order`, which is that of the scheme.
Piece described_lift(Expr hamiltonian, const Lift& lift, int order);

// Checks that H is strict or prolonged, if the lift needs that, and returns H in the form that shows it. Otherwise it
// throws an error that names the offending term and a lift that would fit.
Expr fit_to(const Lift& lift, Expr hamiltonian);

// A piece with the lift that the user has asked for.
Piece lifted_piece(const Jet& z, Expr hamiltonian, const Lift& lift);

// The one piece of a collocation scheme: a Gauss method that takes a constant damping exactly.
Piece collocation_piece(const Jet& z, Expr hamiltonian);

// A piece with a lift of the planner's choice: an explicit prolonged lift where that fits, and else a Gauss method. The
// lift has at least the order of the scheme.
Piece lifted_piece(const Jet& z, Expr hamiltonian);

}  // namespace contact
