// The integrals of a matrix exponential that the flow of a quadratic Hamiltonian needs.
#pragma once

#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

using Rows = std::vector<Vector>;

struct Propagators {
  Rows phi;   // Φ(τ) = ∫ e^(Ms) ds, from 0 to τ
  Rows psi;   // Ψ(τ) = ∫ e^(−γ(τ−s)) Φ(s) ds
  Rows gram;  // G(τ) = ∫ e^(−γ(τ−s)) ΦᵀSΦ ds over the positions, with S = ∂p'/∂x. Only if x' is free of p, and else 0
};

// M is the matrix of the rates of (x, p) for a quadratic H plus γu. Both are free of the state, so these are computed
// ahead of the steps. What is zero for any M of that pattern is the number 0. Φ is NaN if τ is so long that rounding
// has spoilt it.
Propagators propagators(const Rows& m, Expr gamma, Expr tau);

}  // namespace contact
