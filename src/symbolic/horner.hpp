// Polynomials by Horner's rule, which takes one fused operation for each term.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The expression start + scale·e. If e is a polynomial in a single expression and the scale does not depend on the
// state, the scale is multiplied into the coefficients, which are computed before the steps begin.
Expr plus_scaled(Expr start, Expr scale, Expr e);

}  // namespace contact
