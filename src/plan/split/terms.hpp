// Sorts the terms of a Hamiltonian by how they depend on x, u and p. Any coefficient may hold parameters and time.
#pragma once

#include <map>
#include <optional>

#include "symbolic/polynomial.hpp"

namespace contact {

// H = constant + potential + (damping + friction)·u + quadratic·u² + Σ c·w(u)^m
//     + kinetic + Σ g_i(u)·p_i + u·Σ T_k(p) + rest.
struct Terms {
  Polynomial constant;
  Polynomial potential;                        // in x
  Polynomial damping;                          // free of the state
  Polynomial friction;                         // in x
  Polynomial quadratic;                        // free of the state
  std::map<Expr, Polynomial> powers;           // c, by w(u)^m with w affine
  Polynomial kinetic;                          // in p
  std::map<std::size_t, Polynomial> velocity;  // g_i(u), by i
  std::map<Expr, Polynomial> bernoulli;        // T_k(p), by its degree k
  Polynomial rest;                             // what has none of these forms

  bool empty() const;
};

// Multiplies out step by step, and each term only until it finds its place.
Terms sort_terms(Expr hamiltonian);

// A function of p as a sum of homogeneous parts, by degree, if it is one.
std::optional<std::map<Expr, Polynomial>> homogeneous_parts(Graph& graph, const Polynomial& kinetic);

}  // namespace contact
