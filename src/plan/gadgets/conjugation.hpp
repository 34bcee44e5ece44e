// The brackets of a depth-one form, prepared for the conjugate gadget and made into pieces.
#pragma once

#include <vector>

#include "geometry/depth_one.hpp"
#include "plan/split/piece.hpp"
#include "surrogate/request.hpp"

namespace contact {

// [a, b], with a(x, u) a polynomial of that degree along the flow of b(p).
struct Conjugable {
  Expr a;
  Expr b;
  double degree;
  double reach;  // the longest time for which b runs
};

// Brackets with the same sum. Refuses a coefficient that is no polynomial, and what would be too large.
std::vector<Conjugable> conjugables(const std::vector<Commutator>& brackets, const Box& box);

std::vector<Piece> conjugate_pieces(const Jet& z, const Conjugable& term, std::size_t substeps);

}  // namespace contact
