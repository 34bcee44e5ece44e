// Expressions at another point.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The roots, with each of the symbols replaced by its value, all at once.
Vector substitute(const Vector& roots, const Vector& symbols, const Vector& values);

// The roots in another graph, where each symbol is what `meaning` says. They call no procedure.
Vector transplant(const Vector& roots, Graph& to, const std::function<Expr(Expr)>& meaning);

}  // namespace contact
