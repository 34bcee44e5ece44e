// Degrees in the symbols of one role, read off the structure of an expression. Nothing is expanded, so terms that
// would cancel still count.
#pragma once

#include <optional>

#include "symbolic/expression.hpp"

namespace contact {

// The total degree of e as a polynomial in these variables, or infinity if it is not a polynomial.
double polynomial_degree(Expr e, Roles variables);

// The degree k for which e(s·v) = s^k e(v) for all s > 0, if there is one. k may depend on parameters and time.
std::optional<Expr> homogeneous_degree(Expr e, Roles variables);

}  // namespace contact
