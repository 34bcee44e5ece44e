#include "lifts/prolongation.hpp"

namespace contact {
namespace {

Jet covector_rule(const Jet& z, const Linearised& base, bool keeps_orientation) {
  const std::size_t n = z.x.size();
  Graph& graph = z.u.graph();
  const auto [v, scale] = solve_transposed(base.jacobian, joined(graph.constant(-1) * z.p, {graph.constant(1)}));
  const Expr size = positive(keeps_orientation ? scale : abs(scale), CONTACT_ERROR_SINGULAR);
  Jet next = z;
  next.x = slice(base.value, 0, n);
  next.u = base.value[n];
  next.p = (-1 / v[n]) * slice(v, 0, n);
  next.factor = (keeps_orientation ? size : select(scale, size, -size)) / v[n];
  return next;
}

}  // namespace

Jet prolong(const Jet& z, const Linearised& base) { return covector_rule(z, base, false); }

Jet prolong_step(const Jet& z, const Linearised& base, Expr tau) {
  return counting_pole(covector_rule(z, base, true), tau);
}

}  // namespace contact
