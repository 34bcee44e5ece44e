// For a drift A that is quadratic in p, with the inverse mass matrix M = A_pp, and a kick V(x, t), the double bracket
// of V, V and A is a function of x and t alone:
//   W = ∇V·M∇V.
// A damping γu in A, or a dependence of V on time, adds nothing to it. So the flow of V for the time τ and the flow of
// W for the time σ³ make one kick:
//   ū = u − τV − σ³W,   p̄ = p − τ∇V − 2σ³V″M∇V,   c = 1.
// The matrix V″ is never formed. Its product with a vector w is the gradient of ∇V·w.
#include <algorithm>

#include "flows/flows.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/horner.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// The same value, in a form from which products take no coefficient. The square of a force such as a/x¹³ must not
// become a²·x⁻²⁶, whose factors may overflow in SI units although the product does not.
Expr as_one_factor(Expr e) {
  const bool has_coefficient = e.op() == Op::mul && !e[0].depends_on(role::state) && !e[0].is(-1);
  return has_coefficient && e.depends_on(role::state) ? e.graph().make(Op::mul, {e, e.graph().constant(1)}) : e;
}

}  // namespace

Jet force_gradient_kick(const Jet& z, Expr potential, Expr drift, Expr tau, Expr sigma) {
  Graph& graph = z.u.graph();
  const std::size_t n = z.x.size();
  const Vector w = graph.fresh_symbols(role::local, n);
  const Vector expanded_slope = gradient(potential, z.x);
  Vector slope(n);
  std::transform(expanded_slope.begin(), expanded_slope.end(), slope.begin(), as_one_factor);

  // If all the masses are equal, M is a number, which joins σ³ in a coefficient.
  const Vector m_times_w = gradient(dot(gradient(drift, z.p), w), z.p);
  const Expr inverse_mass = substitute({m_times_w.front()}, w, Vector(n, graph.constant(1))).front();
  const bool has_one_mass = m_times_w == inverse_mass * w;
  const Expr scale = has_one_mass ? pow(sigma, 3) * inverse_mass : pow(sigma, 3);
  const Vector direction = has_one_mass ? slope : substitute(m_times_w, w, slope);

  Jet next = z;
  next.u = plus_scaled(z.u, -tau, potential) - scale * dot(slope, direction);
  if (n == 1) {
    next.p[0] = z.p[0] + slope[0] * plus_scaled(-tau, -2 * scale, gradient(expanded_slope[0], z.x)[0]);
  } else {
    next.p = z.p - tau * slope - (2 * scale) * substitute(gradient(dot(expanded_slope, w), z.x), w, direction);
  }
  return next;
}

}  // namespace contact
