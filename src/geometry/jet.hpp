// The jet space J¹(Rⁿ), with coordinates z = (x, u, p) and the contact form α = du − p·dx.
//
// A contact map Ψ has Ψ*α = c·α. A Hamiltonian H generates the contact flow
//   x' = H_p,   u' = p·H_p − H,   p' = −H_x − p H_u,   (log c)' = −H_u.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The image of a point under a contact map, with the map's conformal factor c = factor·exp(log_factor). A map fills
// in whichever of the two it knows without an elementary function. A negative factor means that p crossed a pole.
struct Jet {
  Vector x;
  Expr u;
  Vector p;
  Expr log_factor;
  Expr factor;
};

// The identity map: the symbols x, u and p themselves, with c = 1.
Jet coordinates(Graph& graph);

// x1..xn, u, p1..pn in one row.
Vector as_state(const Jet& z);

}  // namespace contact
