// Closed forms of integrals in u. Each term is looked up in a table, which docs/mathematics.md describes.
#pragma once

#include <optional>

#include "symbolic/polynomial.hpp"

namespace contact {

// A formula whose derivative by u is f, if the table has one. It may divide by the slope a of an argument a·u + b.
std::optional<Expr> antiderivative(Expr f);

// The factors of a term that depend on u, separated into a whole power of u itself and the other factors.
struct Integrand {
  explicit Integrand(const Monomial& term);

  int power = 0;
  Monomial others;
};

// ---- The families of the table, each for u^power times the other factors.

// Whole powers of sin, cos, sinh and cosh, and any of exp, of arguments that are affine in u.
std::optional<Expr> integral_of_waves(const Integrand& f);

// w^m, with w affine in u.
Expr integral_of_linear(int power, Expr w, Expr m);

// q^m, with q quadratic in u.
std::optional<Expr> integral_of_quadratic(int power, Expr q, double m);

// For w = a·u + b, these give a and b.
Expr slope_of(Expr w);
Expr at_zero(Expr w);

bool is_affine(Expr w);

}  // namespace contact
