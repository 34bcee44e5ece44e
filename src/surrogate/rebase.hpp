// In powers of p, a surrogate is a small difference of large terms, and a splitting errs as those are large. The
// bracket is bilinear, so the powers can give way to Chebyshev's polynomials on the box, whose coefficients are small.
#pragma once

#include <utility>
#include <vector>

#include "geometry/depth_one.hpp"
#include "surrogate/request.hpp"

namespace contact {

// Pairs a(x, u), b(p) whose brackets have the same sum. Each E b is a product of those polynomials, less its terms of
// degree 0 and 1. The box must hold all the momenta.
std::vector<std::pair<Expr, Expr>> in_chebyshev_basis(const std::vector<Commutator>& brackets, const Box& box);

}  // namespace contact
