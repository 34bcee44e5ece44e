// Derivatives of expressions, by reverse accumulation: a whole gradient costs a small multiple of its function.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// weight · ∂f/∂(operand i of f), for one node f. It is 0 for the nodes of a call.
Expr chain(Expr f, std::size_t i, Expr weight);

// The partial derivatives of f by the given symbols.
Vector gradient(Expr f, const Vector& symbols);

inline Expr derivative(Expr f, Expr symbol) { return gradient(f, {symbol}).front(); }

}  // namespace contact
