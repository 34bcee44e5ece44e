// Derivatives of expressions, by reverse accumulation: a whole gradient costs a small multiple of its function.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The partial derivatives of f by the given symbols.
Vector gradient(Expr f, const Vector& symbols);

inline Expr derivative(Expr f, Expr symbol) { return gradient(f, {symbol}).front(); }

}  // namespace contact
