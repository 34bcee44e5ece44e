#include "plan/split/quadratic_piece.hpp"

#include "flows/flows.hpp"
#include "symbolic/degree.hpp"

namespace contact {
namespace {

// Moves from one polynomial to the other the terms of degree 2 at most in (x, p) that have no symbol of a `barred`
// kind.
void take_terms(Graph& graph, Polynomial& from, Polynomial& to, Roles barred) {
  Polynomial left;
  for (const auto& [monomial, number] : from) {
    const Expr term = to_expression(graph, monomial);
    const bool fits = !term.depends_on(barred) && polynomial_degree(term, role::position | role::momentum) <= 2;
    (fits ? to : left).add(monomial, number);
  }
  from = std::move(left);
}

}  // namespace

QuadraticPart take_quadratic(Graph& graph, Terms& terms, Roles barred) {
  QuadraticPart part;
  if (graph.dimension() > kMaxQuadraticDimension) return part;
  for (Polynomial* family : {&terms.kinetic, &terms.potential, &terms.constant, &terms.rest}) {
    take_terms(graph, *family, part.q, barred | role::action);
  }
  take_terms(graph, terms.damping, part.gamma, barred);
  return part;
}

Piece quadratic_piece(const Jet& z, const QuadraticPart& part) {
  Graph& graph = z.u.graph();
  const Expr q = to_expression(graph, part.q);
  const Expr gamma = to_expression(graph, part.gamma);
  Piece piece = frozen_piece("quadratic", q + gamma * z.u, quadratic(z, q, gamma, graph.symbol(role::duration)));
  mark_as_drift(piece, true);
  return piece;
}

}  // namespace contact
