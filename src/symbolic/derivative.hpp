// Derivatives of expressions, by reverse accumulation: a whole gradient costs a small multiple of its function.
#pragma once

#include <cstdint>

#include "symbolic/expression.hpp"

namespace contact {

// At some points the formula of a derivative gives 0/0 or 0·∞, although the derivative has a limit there. The form says
// whether to guard against that.
enum class Form : std::uint8_t {
  computed,  // with guards: the slope of sqrt(a²) is 0 at a = 0, and that of 1/cosh(a) is 0 where cosh overflows
  written,   // with no such guards, for results that are to be simplified and printed as formulas
};

// One link of the chain rule: the weight times the derivative of the node f by its operand i. It is 0 for the nodes of
// a procedure's call.
Expr chain(Expr f, std::size_t i, Expr weight, Form form = Form::computed);

// The partial derivatives of f by the given symbols.
Vector gradient(Expr f, const Vector& symbols, Form form = Form::computed);

inline Expr derivative(Expr f, Expr symbol) { return gradient(f, {symbol}).front(); }

}  // namespace contact
