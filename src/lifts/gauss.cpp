// Gauss methods on the homogeneous form (homogeneous.hpp), written out stage by stage.
#include "geometry/classes.hpp"
#include "lifts/implicit.hpp"
#include "lifts/lifts.hpp"

namespace contact {

Jet gauss(const Jet& z, Expr h, std::size_t stages, Expr tau, const std::string& name, Damping damping) {
  Graph& graph = h.graph();
  const std::size_t n = z.x.size();
  const Tableau tableau = gauss_tableau(stages);
  const HomogeneousForm form(z, h, damping);
  const std::size_t size = form.unknowns.size();
  const Vector start = joined(joined(z.x, z.p), {z.u, graph.constant(1)});

  Vector guess;
  for (std::size_t i = 0; i < stages * size; ++i) guess.push_back(start[i % size]);
  std::vector<std::size_t> kinds(size);  // x, P, u and μ
  for (std::size_t i = 0; i < size; ++i) kinds[i] = i < 2 * n ? i / n : i - 2 * n + 2;
  const auto rates_at = [&](const Vector& values) {
    std::vector<Vector> rates;
    rates.reserve(stages);
    for (std::size_t i = 0; i < stages; ++i) {
      const Expr elapsed = tableau.c[i] * tau;
      rates.push_back(form.at(slice(values, i * size, size), graph.symbol(role::time) + elapsed, elapsed));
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
  Jet next = form.image(z, end, tau);
  if (damping == Damping::integrated || size < start.size() || !belongs(h, Class::prolonged)) return next;
  Expr changes = sign_change(solved.back(), end.back());
  for (std::size_t i = 0; i < stages; ++i) {
    changes = changes + sign_change(i == 0 ? start.back() : solved[i * size - 1], solved[(i + 1) * size - 1]);
  }
  next.poles = poles_of(changes, tau);
  return next;
}

}  // namespace contact
