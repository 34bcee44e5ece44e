// The depth-one form H = s0 + d0 + Σ[g_i, p^k_i], in which s0 and the p^k are strict, and d0 and the g are prolonged.
//
// For h(x, u)·p^k with |k| ≥ 2 and g = ∫h du/(1 − |k|),   h·p^k = [g, p^k] + g_x·∇p^k.
// The last term is of lower degree, so the terms are taken from the highest degree down.
#pragma once

#include <vector>

#include "geometry/jet.hpp"
#include "integrals/repeated.hpp"

namespace contact {

struct Commutator {
  Expr g;            // of x, u and t
  Monomial momenta;  // p^k
};

struct DepthOne {
  Expr strict;
  Expr prolonged;
  std::vector<Commutator> brackets;
};

// Whether a term of `expand` is strict, or prolonged, or a polynomial in p with the integrals that it needs.
bool has_depth_one_form(Graph& graph, const Monomial& term);

// The depth-one form of H. If a term fails the test above, it throws an error that names the term.
DepthOne depth_one(Expr hamiltonian, Integrals form);

}  // namespace contact
