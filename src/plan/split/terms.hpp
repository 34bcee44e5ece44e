// Sorts the terms of a Hamiltonian by how they depend on x, u and p. This is the first stage of splitting:
// family_pieces.hpp then groups the sorted terms into pieces. Any coefficient may hold parameters and time.
#pragma once

#include <map>
#include <optional>

#include "symbolic/polynomial.hpp"

namespace contact {

// H = constant + potential + (damping + friction)·u + quadratic·u² + Σ c·w(u)^m
//     + kinetic + Σ g_i(u)·p_i + u·Σ T_k(p) + rest.
//
// For example, p²/2 + x⁴ + γu + σp²u has kinetic = p²/2, potential = x⁴, damping = γ and bernoulli[2] = σp².
struct Terms {
  Polynomial constant;                         // free of the state
  Polynomial potential;                        // a function of x
  Polynomial damping;                          // free of the state
  Polynomial friction;                         // a function of x
  Polynomial quadratic;                        // free of the state
  std::map<Expr, Polynomial> powers;           // maps each power w(u)^m, with w affine, to its coefficient c
  Polynomial kinetic;                          // a function of p
  std::map<std::size_t, Polynomial> velocity;  // maps the index i to g_i(u)
  std::map<Expr, Polynomial> bernoulli;        // maps the degree k to the homogeneous function T_k(p)
  Polynomial rest;                             // the terms that have none of these forms

  bool empty() const;
};

// Multiplies out no more of H than is needed to sort its terms. So (x² − 1)² stays as it is, while (1 + u)·p² is
// opened.
Terms sort_terms(Expr hamiltonian);

// Writes a function of p as a sum of homogeneous parts, and maps each degree to its part. Returns nothing if the
// function is no such sum, as √(1 + p²) is not.
std::optional<std::map<Expr, Polynomial>> homogeneous_parts(Graph& graph, const Polynomial& kinetic);

}  // namespace contact
