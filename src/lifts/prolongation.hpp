// The prolongation of a map of the base (x, u) with Jacobian J, by the covector rule:
//   solve Jᵀv = (−p, 1);   p̄ = −v_x/v_u;   c = 1/v_u.
// v stays finite where p̄ does not: a negative v_u means that p has crossed a pole.
#pragma once

#include "geometry/jet.hpp"
#include "lifts/matrix.hpp"

namespace contact {

// A point of the base, with the derivative of the map that led to it.
struct Linearised {
  Vector value;
  Matrix jacobian;
};

// For any invertible map.
Jet prolong(const Jet& z, const Linearised& base);

// For a step of duration τ along a flow. It counts a pole, and refuses det J < 0: the flow's determinant is positive,
// so the numerical map was singular at some shorter step, and would show a pole that is not there.
Jet prolong_step(const Jet& z, const Linearised& base, Expr tau);

}  // namespace contact
