// Derivatives of expressions, by reverse accumulation: a whole gradient costs a small multiple of its function.
#pragma once

#include <cstdint>

#include "symbolic/expression.hpp"

namespace contact {

// Some derivatives are 0/0 or 0·∞ as they are written, where they have a limit.
enum class Form : std::uint8_t {
  computed,  // the slope of a norm such as sqrt(a²) is 0 at a = 0, and that of 1/cosh(a) is 0 where cosh overflows
  written,   // with no such guards, for results that are to be simplified and printed as formulas
};

// weight · ∂f/∂(operand i of f), for one node f. It is 0 for the nodes of a call.
Expr chain(Expr f, std::size_t i, Expr weight, Form form = Form::computed);

// The partial derivatives of f by the given symbols.
Vector gradient(Expr f, const Vector& symbols, Form form = Form::computed);

inline Expr derivative(Expr f, Expr symbol) { return gradient(f, {symbol}).front(); }

}  // namespace contact
