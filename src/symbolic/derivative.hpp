// Derivatives of expressions, by reverse accumulation: a whole gradient costs a small multiple of its function.
#pragma once

#include <cstdint>

#include "symbolic/expression.hpp"

namespace contact {

// The slope of a norm such as sqrt(a²) is a/sqrt(a²), which is 0/0 at a = 0. Quadratic drag starts there.
enum class AtZeroNorm : std::uint8_t {
  zero,        // the slope is 0 there, which gives a·sqrt(a²) and every higher power its proper limit
  as_written,  // for results that are to be simplified and printed as formulas
};

// weight · ∂f/∂(operand i of f), for one node f. It is 0 for the nodes of a call.
Expr chain(Expr f, std::size_t i, Expr weight, AtZeroNorm at_zero = AtZeroNorm::zero);

// The partial derivatives of f by the given symbols.
Vector gradient(Expr f, const Vector& symbols, AtZeroNorm at_zero = AtZeroNorm::zero);

inline Expr derivative(Expr f, Expr symbol) { return gradient(f, {symbol}).front(); }

}  // namespace contact
