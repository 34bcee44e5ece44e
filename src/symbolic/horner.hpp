// Polynomials by Horner's rule, which takes one fused operation for each term.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// start + scale·e. If the scale is free of the state, and e is written as a polynomial in one thing, the scale goes
// into its coefficients, which are computed ahead of the steps.
Expr plus_scaled(Expr start, Expr scale, Expr e);

}  // namespace contact
