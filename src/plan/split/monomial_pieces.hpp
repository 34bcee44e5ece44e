// Terms as monomials, each of which has an exact flow.
#pragma once

#include <string>
#include <vector>

#include "plan/split/piece.hpp"
#include "symbolic/polynomial.hpp"

namespace contact {

struct Monomials {
  std::vector<Piece> pieces;
  std::string obstacle;  // why there are none, or ""
};

// Terms that differ only in their coefficient, which may hold the positions whose momenta are absent, share a piece.
Monomials monomial_pieces(const Jet& z, const Polynomial& terms, std::size_t most_pieces);

}  // namespace contact
