#include "geometry/classes.hpp"

#include <algorithm>

#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/polynomial.hpp"
#include "symbolic/substitute.hpp"

namespace contact {

bool belongs(Expr hamiltonian, Class of) {
  return of == Class::strict ? !hamiltonian.depends_on(role::action)
                             : polynomial_degree(hamiltonian, role::momentum) <= 1;
}

Membership membership(Expr hamiltonian, Class of) {
  if (belongs(hamiltonian, of)) return {hamiltonian, std::nullopt};
  Graph& graph = hamiltonian.graph();
  const Expr expanded = to_expression(graph, expand(hamiltonian, role::any));
  if (belongs(expanded, of)) return {expanded, std::nullopt};
  for (const auto& [monomial, number] : expand(expanded)) {
    const Expr term = number * to_expression(graph, monomial);
    if (!belongs(term, of)) return {hamiltonian, term};
  }
  return {hamiltonian, hamiltonian};
}

double degree_in_p(Expr hamiltonian) {
  const Expr expanded = to_expression(hamiltonian.graph(), expand(hamiltonian, role::any));
  return std::min(polynomial_degree(hamiltonian, role::momentum), polynomial_degree(expanded, role::momentum));
}

Vector base_rates(const Jet& z, Expr hamiltonian) {
  const Vector at_rest(z.p.size(), hamiltonian.graph().constant(0));
  return substitute(joined(gradient(hamiltonian, z.p), {-hamiltonian}), z.p, at_rest);
}

}  // namespace contact
