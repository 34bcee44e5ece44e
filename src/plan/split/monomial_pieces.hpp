// Makes pieces of terms that are monomials, C·u^b·Π x_i^a_i·p_i^k_i, each of which has an exact flow
// (flows/monomial.cpp). The planner tries this on the terms that fit no other family.
#pragma once

#include <string>
#include <vector>

#include "plan/split/piece.hpp"
#include "symbolic/polynomial.hpp"

namespace contact {

struct Monomials {
  std::vector<Piece> pieces;
  std::string obstacle;  // if the terms could not all be made into pieces, the reason; `pieces` is then empty
};

// Terms that differ only in their coefficient C share a piece. C may hold the positions whose momenta are absent, so
// x2·p1² + sin(x2)·p1² is one piece.
Monomials monomial_pieces(const Jet& z, const Polynomial& terms, std::size_t most_pieces);

}  // namespace contact
