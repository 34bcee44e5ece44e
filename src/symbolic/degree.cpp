#include "symbolic/degree.hpp"

#include <algorithm>
#include <limits>

namespace contact {
namespace {

// Computes a degree for each node, operands first, and returns that of e. A node that does not depend on the variables
// has the degree `none`. Any other has the degree that the rule computes from those of its operands.
template <class Degree, class Rule>
Degree fold_degree(Expr e, Roles variables, Degree none, Rule rule) {
  const auto is_free = [variables](Expr node) { return !node.depends_on(variables); };
  ExprMap<Degree> degrees;
  for (const Expr node : nodes_below({e}, is_free)) {
    degrees.emplace(node, is_free(node) ? none : rule(node, degrees));
  }
  return degrees.at(e);
}

}  // namespace

double polynomial_degree(Expr e, Roles variables) {
  return fold_degree(e, variables, 0.0, [](Expr node, const ExprMap<double>& degrees) {
    if (node.op() == Op::symbol) return node.graph().degrees_of(node).polynomial;
    if (node.op() == Op::add) return std::max(degrees.at(node[0]), degrees.at(node[1]));
    if (node.op() == Op::mul) return degrees.at(node[0]) + degrees.at(node[1]);
    const auto [base, exponent] = as_power(node);
    if (exponent > 1 && is_whole(exponent)) return degrees.at(base) * exponent;
    return std::numeric_limits<double>::infinity();
  });
}

std::optional<Expr> homogeneous_degree(Expr e, Roles variables) {
  using Degree = std::optional<Expr>;
  const Degree zero = e.graph().constant(0);
  const auto rule = [zero](Expr node, const ExprMap<Degree>& degrees) -> Degree {
    if (node.op() == Op::symbol) {
      const std::optional<double> own = node.graph().degrees_of(node).homogeneous;
      return own ? Degree(node.graph().constant(*own)) : std::nullopt;
    }
    bool invariant = true;
    for (std::size_t i = 0; i < node.arity(); ++i) {
      if (!degrees.at(node[i])) return std::nullopt;
      invariant = invariant && degrees.at(node[i]) == zero;
    }
    if (invariant) return zero;
    const Expr first = *degrees.at(node[0]);
    if (node.op() == Op::add && first == degrees.at(node[1])) return first;
    if (node.op() == Op::mul) return first + *degrees.at(node[1]);
    if (node.op() == Op::pow && !node[1].depends_on(role::state)) return first * node[1];
    return std::nullopt;
  };
  return fold_degree(e, variables, zero, rule);
}

}  // namespace contact
