// The jet space J¹(Rⁿ), with coordinates z = (x, u, p) and the contact form α = du − p·dx.
//
// A contact map Ψ has Ψ*α = c·α. A Hamiltonian H generates the contact flow
//   x' = H_p,   u' = p·H_p − H,   p' = −H_x − p H_u,   (log c)' = −H_u.
#pragma once

#include <string>

#include "symbolic/expression.hpp"

namespace contact {

// The image of a point under a contact map, with the map's conformal factor c = factor·exp(log_factor). A map fills
// in whichever of the two it knows without an elementary function.
struct Jet {
  Vector x;
  Expr u;
  Vector p;
  Expr log_factor;
  Expr factor;
  Expr poles;  // how often p passed through infinity: +1 each time forwards in time, −1 backwards
};

// The identity map: the symbols x, u and p themselves, with c = 1.
Jet coordinates(Graph& graph);

// x1..xn, u, p1..pn in one row.
Vector as_state(const Jet& z);

// x1..xn and u in one row. These are the coordinates of the base.
Vector as_base(const Jet& z);

// A copy of z whose x, u and p are taken from the first 2n + 1 elements of the row.
Jet with_state(Jet z, const Vector& row);

// The place of the symbol x_i, u or p_i in the row of a state.
std::size_t place_of(Expr symbol);

// The same map with each of the symbols replaced by its value.
Jet substituted(const Jet& image, const Vector& symbols, const Vector& values);

// One map and then another, each given as the image of the coordinates.
Jet followed_by(const Jet& first, const Jet& second);

// Fills in `poles`, for a map of duration τ whose conformal factor is negative exactly if p passed through infinity.
Jet counting_pole(Jet image, Expr tau);

}  // namespace contact
