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
  Expr poles;  // of p, crossed on the way: +1 for each forwards in time, −1 for each backwards
};

// The identity map: the symbols x, u and p themselves, with c = 1.
Jet coordinates(Graph& graph);

// x1..xn, u, p1..pn in one row.
Vector as_state(const Jet& z);

// The name of a place in that row.
std::string state_name(std::size_t n, std::size_t place);

// x1..xn, u.
Vector as_base(const Jet& z);

// z with the state that the row starts with.
Jet with_state(Jet z, const Vector& row);

// The place of the symbol x_i, u or p_i in the row of a state.
std::size_t place_of(Expr symbol);

// The same map with each of the symbols replaced by its value.
Jet substituted(const Jet& image, const Vector& symbols, const Vector& values);

// One map and then another, each given as the image of the coordinates.
Jet followed_by(const Jet& first, const Jet& second);

// For a map of duration τ whose factor changes sign where p passes through infinity.
Jet counting_pole(Jet image, Expr tau);

}  // namespace contact
