#include "geometry/algebra.hpp"

#include "symbolic/derivative.hpp"

namespace contact {
namespace {

// f_p·g_x. It runs over the momenta that f holds, so that its cost does not grow with n.
Expr half_of_poisson(Expr f, Expr g) {
  const Vector p = symbols_in({f}, role::momentum);
  if (p.empty()) return f.graph().constant(0);
  Vector x;
  for (const Expr momentum : p) x.push_back(f.graph().symbol(role::position, momentum.index()));
  return dot(gradient(f, p), gradient(g, x));
}

}  // namespace

Expr poisson(Expr f, Expr g) { return half_of_poisson(f, g) - half_of_poisson(g, f); }

Expr euler(Expr f) {
  const Vector p = symbols_in({f}, role::momentum);
  return p.empty() ? f : f - dot(p, gradient(f, p));
}

Expr bracket(Expr f, Expr g) {
  const Expr u = f.graph().symbol(role::action);
  return poisson(f, g) + (derivative(f, u) * euler(g) - derivative(g, u) * euler(f));
}

Vector vector_field(const Jet& z, Expr hamiltonian) {
  const Vector force = gradient(hamiltonian, z.x) + derivative(hamiltonian, z.u) * z.p;
  return joined(joined(gradient(hamiltonian, z.p), {-euler(hamiltonian)}), z.u.graph().constant(-1) * force);
}

}  // namespace contact
