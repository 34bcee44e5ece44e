// Replaces the symbols of expressions by other expressions.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The roots, with each of the symbols replaced by its value, all at once.
Vector substitute(const Vector& roots, const Vector& symbols, const Vector& values);

// The expression with each node e replaced by change(e), from the symbols upwards.
Expr rewrite(Expr root, const std::function<Expr(Expr)>& change);

// Copies the roots into another graph, with each symbol replaced by meaning(symbol). The roots must call no procedure.
Vector transplant(const Vector& roots, Graph& to, const std::function<Expr(Expr)>& meaning);

}  // namespace contact
