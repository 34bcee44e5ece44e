// Polynomials for a function on a box: Chebyshev's interpolant or Bernstein's approximation, axis by axis.
#pragma once

#include <vector>

#include "surrogate/request.hpp"
#include "symbolic/polynomial.hpp"

namespace contact {

struct Axis {
  Expr symbol;
  Interval range;
  double origin;  // the result is in powers of the symbol less this
};

// f holds the symbols of the axes and no others. Refuses an f that is not finite at a node.
Polynomial fit(Expr f, const std::vector<Axis>& axes, Basis basis, std::size_t degree);

// The largest |f| and the largest component of |∇f| that a few thousand points of the box show, on its faces too. A
// symbol that the box does not hold counts as 1.
struct Extent {
  double value = 0;
  double gradient = 0;
};

Extent extent_on(const Box& box, Expr f);

}  // namespace contact
