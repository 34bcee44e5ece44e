// The conjugate gadget, which turns each bracket [a, b] of a depth-one form into ordinary pieces.
//
// Let a_s be the function a(x, u) after the flow of b(p) has run for the time s. Then [a, b] = −da_s/ds at s = 0. If
// a_s is a polynomial in s, a finite difference gives that derivative exactly, so [a, b] = Σ weight·a_shift. The flow
// of each term is that of b for the time `shift`, then that of a, and then that of b back again. schemes/gadgets.hpp
// has the shifts and the weights.
#pragma once

#include <vector>

#include "geometry/depth_one.hpp"
#include "plan/split/piece.hpp"
#include "surrogate/request.hpp"

namespace contact {

// A bracket [a, b] that the gadget can run.
struct Conjugable {
  Expr a;
  Expr b;
  double degree;  // of the polynomial a_s
  double reach;   // the largest shift: the longest time for which the flow of b runs
};

// Prepares the brackets for the gadget. Those whose momenta all have a range in the box are rewritten with Chebyshev's
// polynomials for b, which keeps their sum and makes the pieces small. Throws if an a_s is not a polynomial, or if the
// pieces would be too many or too large.
std::vector<Conjugable> conjugables(const std::vector<Commutator>& brackets, const Box& box);

// One piece for each node of the finite difference. If a has no exact flow, it is lifted at the order of the scheme.
std::vector<Piece> conjugate_pieces(const Jet& z, const Conjugable& term, std::size_t substeps);

}  // namespace contact
