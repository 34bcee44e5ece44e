// Quotients that are 0/0 at an ordinary value of a coefficient, such as a damping of zero. Near that value each is
// computed by its Taylor series, so that neither the quotient nor its derivatives lose digits to cancellation.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// (e^z − 1)/z
Expr phi1(Expr z);

// (e^z − 1 − z)/z²
Expr phi2(Expr z);

// log(d)/(d − 1)
Expr log_ratio(Expr d);

// cosh √z and (sinh √z)/√z, which for z < 0 are cos √−z and (sin √−z)/√−z.
Expr cosh_root(Expr z);
Expr sinh_root_ratio(Expr z);

}  // namespace contact
