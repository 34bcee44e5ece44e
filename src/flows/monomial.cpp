// H = C·u^b·Π x_i^a_i·p_i^k_i. With P = μp, K = μH is a product of factors q^m·P^n: one for each pair (x_i, P_i), and
// u^b·μ^(1−|k|). Every factor is conserved, and so is C. So each pair moves by its own factor, for the time
// s = τ·C·(the other factors), which is negated for (u, μ):
//   m = 0:   q + n·s·P^(n−1)                  n = 0:   P − m·s·q^(m−1)
//   m = n:   q·e^(mr),   P·e^(−mr),           where r = s·q^(m−1)·P^(n−1)
//   else:    q·D^(n/(n−m)),   P·D^(−m/(n−m)),   where D = 1 + (n − m)r.
// The momenta of the positions in C get the kick −τ∇C·(all factors). Then p̄ = P/μ and c = 1/μ.
#include <tuple>

#include "flows/flows.hpp"
#include "symbolic/derivative.hpp"

namespace contact {
namespace {

struct Factor {
  Expr coordinate;
  ShiftedPower q;
  Expr momentum;
  double n;

  Expr value() const { return pow(q.base, q.exponent) * pow(momentum, n); }
};

// The new coordinate and its momentum. A base ax + b moves a times as fast as x.
std::pair<Expr, Expr> moved(const Factor& factor, Expr time) {
  const auto [x, power, p, n] = factor;
  const auto [q, m] = power;
  if (m == 0) return {x + n * time * pow(p, n - 1), p};
  const Expr a = derivative(q, x);
  const Expr r = a * time * pow(q, m - 1) * pow(p, n == 0 ? 0 : n - 1);
  if (n == 0) return {x, p - m * r};
  if (m == n) return {x + q / a * expm1(m * r), p + p * expm1(-m * r)};
  const Expr d = positive(1 + (n - m) * r);
  // Whole and half powers are cheap. Any other is taken once: positive() keeps it from merging with the powers of D.
  const Expr power_of_d = pow(d, -m / (n - m));
  const Expr shrink = is_whole(2 * m / (n - m)) ? power_of_d : positive(power_of_d);
  const Expr stretch = d / shrink;
  return {q == x ? x * stretch : x + q / a * (stretch - 1), p * shrink};
}

}  // namespace

Jet monomial(const Jet& z, Expr coefficient, ShiftedPower action, const std::vector<ConjugatePair>& pairs, Expr tau) {
  const Expr one = tau.graph().constant(1);
  std::vector<Factor> factors;
  double degree = 0;
  for (const auto& [i, position, k] : pairs) {
    factors.push_back({z.x[i], position, z.p[i], k});
    degree += k;
  }
  factors.push_back({z.u, action, one, 1 - degree});

  // The other factors are multiplied up, since dividing the whole by one of them would fail on the axes.
  Vector after(factors.size() + 1, one);
  for (std::size_t i = factors.size(); i-- > 0;) after[i] = factors[i].value() * after[i + 1];
  Jet next = z;
  Expr before = tau * coefficient;
  for (std::size_t i = 0; i < pairs.size(); before = before * factors[i++].value()) {
    std::tie(next.x[pairs[i].index], next.p[pairs[i].index]) = moved(factors[i], before * after[i + 1]);
  }
  const auto [u, mu] = moved(factors.back(), -before);
  next.u = u;
  next.factor = 1 / mu;
  next.p = next.factor * (next.p - (tau * after.front()) * gradient(coefficient, z.x));
  return degree == 1 ? counting_pole(next, tau) : next;
}

}  // namespace contact
