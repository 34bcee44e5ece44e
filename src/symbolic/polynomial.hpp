// Sums of products of atoms, in a normal form in which like terms meet. An atom is a symbol, or a subexpression that
// was left whole.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

// Atoms with their exponents, in the order of the atoms. No exponent is zero.
using Monomial = std::vector<std::pair<Expr, double>>;

Monomial operator*(const Monomial& a, const Monomial& b);
Monomial operator/(const Monomial& dividend, Monomial divisor);

// The factors that depend on any of the roles, and those that depend on none.
Monomial factors_with(const Monomial& monomial, Roles roles);
Monomial factors_without(const Monomial& monomial, Roles roles);

double total_degree(const Monomial& monomial);

Expr to_expression(Graph& graph, const Monomial& monomial);

class Polynomial {
 public:
  Polynomial() = default;
  Polynomial(const Monomial& monomial, double coefficient) { add(monomial, coefficient); }

  // Adds a term. If it cancels an earlier term to within rounding, both are removed.
  void add(const Monomial& monomial, double coefficient);
  Polynomial& operator+=(const Polynomial& other);

  bool empty() const { return terms_.empty(); }
  std::size_t size() const { return terms_.size(); }
  auto begin() const { return terms_.begin(); }
  auto end() const { return terms_.end(); }

 private:
  std::map<Monomial, double> terms_;
};

// The polynomial as an expression. Terms with the same coefficient are grouped, as in k·(x1² + x2²).
Expr to_expression(Graph& graph, const Polynomial& polynomial);

// Multiplies out just enough to separate x, u and p from one another. For example, (1 + u)(x² − 1)² becomes
// (x² − 1)² + u(x² − 1)². Products and whole powers of sums that depend on the `open` roles are multiplied out as well.
// A factor whose expansion would be too large stays an atom.
Polynomial expand(Expr e, Roles open = 0);

// The coefficients of e, by monomial in the symbols of that role. e must be a polynomial in them.
std::map<Monomial, Expr> coefficients_in(Expr e, Roles variables);

}  // namespace contact
