#include "lifts/homogeneous.hpp"

#include "geometry/classes.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/substitute.hpp"

namespace contact {

// For a strict H, μ stays 1 and u is a quadrature. For a prolonged H = f + g·p, K = μf + g·P needs no division, and so
// stays smooth where μ changes sign at a pole of p.
HomogeneousForm::HomogeneousForm(const Jet& z, Expr h, Damping taken)
    : unknowns(joined(z.x, z.p)), to_momenta(h.graph().constant(1)), gamma(h.graph().constant(0)) {
  Graph& graph = h.graph();
  const std::size_t n = z.x.size();
  const Expr minus = graph.constant(-1);
  Expr mu = graph.constant(1);
  if (taken == Damping::exact && !derivative(h, z.u).depends_on(role::state | role::time)) {
    gamma = derivative(h, z.u);
    h = substitute({h}, {z.u}, {graph.constant(0)}).front();
    mu = exp(gamma * graph.symbol(role::duration));
  }
  const Vector h_p = gradient(h, z.p);
  if (belongs(h, Class::strict)) {
    rates_in_p = joined(joined(h_p, (minus * mu) * gradient(h, z.x)), {mu * (dot(z.p, h_p) - h), graph.constant(0)});
    to_momenta = 1 / mu;
  } else {
    mu = graph.fresh_symbols(role::local, 1).front();
    unknowns = joined(unknowns, {z.u, mu});
    if (belongs(h, Class::prolonged)) {
      const Vector base = base_rates(z, h);
      const Vector g = slice(base, 0, n);
      const Expr k = dot(g, z.p) - mu * base[n];
      rates_in_p = joined(joined(g, minus * gradient(k, z.x)), {base[n], derivative(k, z.u)});
    } else {
      rates_in_p = joined(joined(h_p, -mu * gradient(h, z.x)), {dot(z.p, h_p) - h, mu * derivative(h, z.u)});
      to_momenta = 1 / positive(mu);
    }
  }
  rates = to_momenta.is(1) ? rates_in_p : substitute(rates_in_p, z.p, to_momenta * z.p);
}

Vector HomogeneousForm::with_momenta(Vector y, Expr elapsed) const {
  const std::size_t n = elapsed.graph().dimension();
  const Expr factor = values_at({to_momenta}, y, elapsed.graph().symbol(role::time), elapsed).front();
  for (std::size_t k = n; k < 2 * n; ++k) y[k] = factor * y[k];
  return y;
}

Vector HomogeneousForm::values_at(const Vector& expressions, const Vector& y, Expr t, Expr elapsed) const {
  Graph& graph = t.graph();
  return substitute(expressions, joined(unknowns, {graph.symbol(role::time), graph.symbol(role::duration)}),
                    joined(slice(y, 0, unknowns.size()), {t, elapsed}));
}

Jet HomogeneousForm::image(const Jet& z, const Vector& y, Expr tau, bool is_repeated) const {
  const std::size_t n = z.x.size();
  Jet next = z;
  next.x = slice(y, 0, n);
  next.u = y[2 * n];
  next.factor = 1 / y.back();
  next.p = next.factor * slice(y, n, n);
  if (gamma.is(0)) return counting_pole(next, tau);

  // A weak decay is added as a small change, so that its rounding error is small beside that change.
  next.log_factor = -gamma * tau;
  Graph& graph = tau.graph();
  const Expr is_weak = is_repeated ? 1 - abs(next.log_factor) : graph.constant(0);
  const Expr kept = select(is_weak, graph.constant(1), graph.constant(0));
  const Expr change = select(is_weak, expm1(next.log_factor), exp(next.log_factor));
  next.u = kept * next.u + change * next.u;
  next.p = kept * next.p + change * next.p;
  return next;
}

Expr sign_change(Expr before, Expr after) {
  const Expr zero = after.graph().constant(0);
  const Expr one = after.graph().constant(1);
  return select(after, select(before, zero, one), select(before, one, zero));
}

Expr poles_of(Expr changes, Expr tau) { return select(tau, changes, -changes); }

}  // namespace contact
