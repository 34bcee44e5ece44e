#include "lifts/homogeneous.hpp"

#include <algorithm>

#include "geometry/classes.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/substitute.hpp"
#include "symbolic/tangent.hpp"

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

void HomogeneousForm::add_variation(const std::vector<std::size_t>& places, const Vector& parameters) {
  Graph& graph = gamma.graph();
  const std::size_t size = 2 * graph.dimension() + 2;
  if (unknowns.size() < size) unknowns = joined(unknowns, graph.fresh_symbols(role::local, 2));
  Vector own = variation_at_start(graph.fresh_symbols(role::local, size - 1), places);
  if (places.size() + 1 == size && !rates[size - 1].is(0)) own.back() = graph.fresh_symbols(role::local, 1).front();
  variations_.emplace_back(joined(slice(unknowns, 0, size), parameters),
                           joined(own, Vector(parameters.size(), graph.constant(1))));
  const Vector own_rates = varied(slice(rates_in_p, 0, size), variations_.size() - 1);
  for (std::size_t k = 0; k < size; ++k) {
    rates_in_p.push_back(own[k].is(0) ? own[k] : own_rates[k]);
    rates.push_back(rates_in_p.back());
    unknowns.push_back(own[k].is(0) ? graph.fresh_symbols(role::local, 1).front() : own[k]);
  }
}

Vector HomogeneousForm::variation_at_start(const Vector& column, const std::vector<std::size_t>& places) {
  const std::size_t n = column.size() / 2;
  Vector y(2 * n + 2, column.front().graph().constant(0));
  for (const std::size_t i : places) y[i == n ? 2 * n : i - (i > n ? 1 : 0)] = column[i];
  return y;
}

Vector HomogeneousForm::variation_of_image(std::size_t index, const Vector& y, Expr tau) const {
  Graph& graph = tau.graph();
  const Jet symbolic = image(coordinates(graph), unknowns, graph.symbol(role::duration), false);
  return values_at(varied(as_state(symbolic), index), y, graph.symbol(role::time), tau);
}

Vector HomogeneousForm::varied(const Vector& roots, std::size_t index) const {
  return tangents(roots, variations_[index].first, variations_[index].second);
}

Vector HomogeneousForm::with_momenta(Vector y, Expr elapsed) const {
  const std::size_t n = elapsed.graph().dimension();
  for (std::size_t j = 0; j < variations_.size(); ++j) {
    const Vector momenta = varied(to_momenta * slice(unknowns, n, n), j);
    const Vector values = values_at(momenta, y, elapsed.graph().symbol(role::time), elapsed);
    std::copy(values.begin(), values.end(), &y[(j + 1) * (2 * n + 2) + n]);
  }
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
  next.factor = 1 / y[2 * n + 1];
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
