// Groups sorted terms into the fewest pieces that have exact flows. The families are the drift, the kick, the functions
// of u, the transport and the Bernoulli flow, all of which flows/flows.hpp lists.
#pragma once

#include <vector>

#include "plan/split/piece.hpp"
#include "plan/split/terms.hpp"

namespace contact {

// Returns the pieces in the order of the splitting, the outermost first. They add up to all of `terms` except
// terms.rest. H = 0 gets one piece that does nothing. The order depends on the families alone, so that every way of
// writing a Hamiltonian gets the same method.
std::vector<Piece> group_into_pieces(const Jet& z, Terms terms);

}  // namespace contact
