// The integrals of a matrix exponential that the flow of a quadratic Hamiltonian needs (quadratic.cpp).
#pragma once

#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

using Rows = std::vector<Vector>;

// All the integrals run from 0 to τ.
struct Propagators {
  Rows phi;  // Φ(τ) = ∫ e^(Ms) ds
  Rows psi;  // Ψ(τ) = ∫ e^(−γ(τ−s)) Φ(s) ds

  // G(τ) = ∫ e^(−γ(τ−s)) Φ(s)ᵀSΦ(s) ds, of size n × n. Here Φ is its block of the positions, and S = ∂p'/∂x. G is
  // computed only if x' does not depend on p, and is 0 otherwise.
  Rows gram;
};

// M is the matrix ∂(x', p')/∂(x, p) of a quadratic H plus γu. M and γ are free of the state, so the results can be
// computed ahead of the steps. An entry that is zero for every matrix with M's pattern of zeros is the number 0, and
// costs nothing. Φ is NaN if τ is so long that rounding has spoilt the result.
Propagators propagators(const Rows& m, Expr gamma, Expr tau);

}  // namespace contact
