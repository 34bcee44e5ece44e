#include "geometry/algebra.hpp"

#include "symbolic/derivative.hpp"

namespace contact {
namespace {

Vector slopes_of(Expr f, const Vector& symbols) { return gradient(f, symbols, Form::written); }
Expr slope_by_action(Expr f) { return slopes_of(f, {f.graph().symbol(role::action)}).front(); }

// The product f_p·g_x. The sum runs only over the momenta that f depends on, so its cost does not grow with n.
Expr half_of_poisson(Expr f, Expr g) {
  const Vector p = symbols_in({f}, role::momentum);
  if (p.empty()) return f.graph().constant(0);
  Vector x;
  for (const Expr momentum : p) x.push_back(f.graph().symbol(role::position, momentum.index()));
  return dot(slopes_of(f, p), slopes_of(g, x));
}

}  // namespace

Expr poisson(Expr f, Expr g) { return half_of_poisson(f, g) - half_of_poisson(g, f); }

Expr euler(Expr f) {
  const Vector p = symbols_in({f}, role::momentum);
  return p.empty() ? f : f - dot(p, slopes_of(f, p));
}

Expr bracket(Expr f, Expr g) { return poisson(f, g) + (slope_by_action(f) * euler(g) - slope_by_action(g) * euler(f)); }

Vector vector_field(const Jet& z, Expr hamiltonian) {
  const Vector force = slopes_of(hamiltonian, z.x) + slope_by_action(hamiltonian) * z.p;
  return joined(joined(slopes_of(hamiltonian, z.p), {-euler(hamiltonian)}), z.u.graph().constant(-1) * force);
}

}  // namespace contact
