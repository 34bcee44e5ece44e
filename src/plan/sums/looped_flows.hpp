// Carries the exact flows of a reduced model over to the large system.
//
// A piece that is free of p leaves x at rest, and so also the sums X(x) that are the model's positions. If its flow
// adds w to the model's momenta and has the conformal factor c, then its flow in the large system is
//   p̄ = c·p + Σ w_a ∇X_a.
// In the same way, a piece that is free of x only scales p. If it adds w to the model's positions, then
//   x̄ = x + Σ w_b ∇P_b,   p̄ = c·p,
// where P(p) are the sums that are the model's momenta. In both cases u and the tallies move as they do in the model.
#pragma once

#include "plan/split/piece.hpp"
#include "plan/sums/atoms.hpp"

namespace contact {

// `routine` is the one that runs the piece in the model's step program.
std::vector<Statement> looped_flow(LoopWriter& writer, const Piece& piece, const Routine& routine);

// Moves u and the tallies as the model's routine does, and leaves x and p alone.
std::vector<Statement> looped_tallies(LoopWriter& writer, const Routine& routine);

}  // namespace contact
