// Gauss methods on the homogeneous form. With P = μp, K = μH(x, u, P/μ) is an ordinary Hamiltonian:
//   x' = H_p,   u' = p·H_p − H,   P' = −μH_x,   μ' = μH_u.
// A Gauss step of it is symplectic and homogeneous in (P, μ), and therefore contact. From μ = 1: p̄ = P/μ, c = 1/μ.
#include "geometry/classes.hpp"
#include "lifts/implicit.hpp"
#include "lifts/lifts.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// The rates of y = (x, P, u, μ). They use only the first few components of y, and the rest are quadratures.
struct System {
  Vector rates;
  Vector unknowns;  // the symbols for those components

  Vector at(const Vector& y, Expr t) const {
    return substitute(rates, joined(unknowns, {t.graph().symbol(role::time)}), joined(y, {t}));
  }
};

// For a strict H, μ stays 1 and u is a quadrature. For a prolonged H = f + g·p, K = μf + g·P needs no division, and so
// stays smooth where μ changes sign at a pole of p.
System homogeneous_form(const Jet& z, Expr h) {
  Graph& graph = h.graph();
  const std::size_t n = z.x.size();
  const Expr minus = graph.constant(-1);
  const Vector phase = joined(z.x, z.p);
  const Vector h_p = gradient(h, z.p);
  const Expr mu = graph.fresh_symbols(role::local, 1).front();
  const Vector all = joined(phase, {z.u, mu});

  if (belongs(h, Class::strict)) {
    const Vector rates = joined(joined(h_p, minus * gradient(h, z.x)), {dot(z.p, h_p) - h, graph.constant(0)});
    return {rates, phase};
  }
  if (belongs(h, Class::prolonged)) {
    const Vector base = base_rates(z, h);
    const Vector g = slice(base, 0, n);
    const Expr k = dot(g, z.p) - mu * base[n];
    return {joined(joined(g, minus * gradient(k, z.x)), {base[n], derivative(k, z.u)}), all};
  }
  const Vector rates = joined(joined(h_p, -mu * gradient(h, z.x)), {dot(z.p, h_p) - h, mu * derivative(h, z.u)});
  return {substitute(rates, z.p, (1 / positive(mu)) * z.p), all};
}

}  // namespace

Jet gauss(const Jet& z, Expr h, std::size_t stages, Expr tau, const std::string& name) {
  Graph& graph = h.graph();
  const std::size_t n = z.x.size();
  const Tableau tableau = gauss_tableau(stages);
  const System system = homogeneous_form(z, h);
  const std::size_t size = system.unknowns.size();
  const Vector start = joined(joined(z.x, z.p), {z.u, graph.constant(1)});

  Vector guess;
  for (std::size_t i = 0; i < stages * size; ++i) guess.push_back(start[i % size]);
  std::vector<std::size_t> kinds(size);  // x, P, u and μ
  for (std::size_t i = 0; i < size; ++i) kinds[i] = i < 2 * n ? i / n : i - 2 * n + 2;
  const auto rates_at = [&](const Vector& values) {
    std::vector<Vector> rates;
    rates.reserve(stages);
    for (std::size_t i = 0; i < stages; ++i) {
      rates.push_back(system.at(slice(values, i * size, size), graph.symbol(role::time) + tableau.c[i] * tau));
    }
    return rates;
  };
  const Vector solved = fixed_point(name, guess, kinds, [&](const Vector& values) {
    const std::vector<Vector> rates = rates_at(values);
    Vector next;
    for (const Weights& row : tableau.a) next = joined(next, slice(start + tau * combination(row, rates), 0, size));
    return next;
  });

  const Vector end = start + tau * combination(tableau.b, rates_at(solved));
  Jet next = z;
  next.x = slice(end, 0, n);
  next.u = end[2 * n];
  next.factor = 1 / end.back();
  next.p = next.factor * slice(end, n, n);
  return counting_pole(next, tau);
}

}  // namespace contact
