// Groups sorted terms into the fewest pieces that have exact flows.
#pragma once

#include <vector>

#include "plan/split/piece.hpp"
#include "plan/split/terms.hpp"

namespace contact {

// The pieces, outermost first. Their sum is all of `terms` but its rest, and H = 0 gets one that does nothing. The
// order depends on the families alone, so that every way of writing a Hamiltonian gets the same method.
std::vector<Piece> group_into_pieces(const Jet& z, Terms terms);

}  // namespace contact
