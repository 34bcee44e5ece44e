// H = C·u^b·Π x_i^a_i·p_i^k_i. With P = μp, K = μH is a product of factors q^m·P^n: one for each pair (x_i, P_i), and
// u^b·μ^(1−|k|). Every factor is conserved, and so is C. So each pair moves by its own factor, for the time
// s = τ·C·(the other factors), which is negated for (u, μ):
//   m = 0:   q + n·s·P^(n−1)                  n = 0:   P − m·s·q^(m−1)
//   m = n:   q·e^(mr),   P·e^(−mr),           where r = s·q^(m−1)·P^(n−1)
//   else:    q·D^(n/(n−m)),   P·D^(−m/(n−m)),   where D = 1 + (n − m)r.
// The momenta of the positions in C get the kick −τ∇C·(all factors). Then p̄ = P/μ and c = 1/μ.
#include <tuple>

#include "flows/flows.hpp"
#include "flows/ratios.hpp"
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
  const Expr shift = n * time * pow(p, n - 1);
  if (m.is(0)) return {x + shift, p};
  // An exponent that is a parameter may be zero, and then q^(m−1) must not be taken.
  const Expr zero = x.graph().constant(0);
  const Expr a = derivative(q, x);
  const Expr r = select(abs(m), a, zero) * time * pow(q, select(abs(m), m - 1, zero)) * pow(p, n == 0 ? 0 : n - 1);
  if (n == 0) return {x, p - m * r};
  if (m.is(n)) return {x + q / a * expm1(m * r), p + p * expm1(-m * r)};
  const Expr d = positive(1 + (n - m) * r);
  if (!m.is_constant()) {
    const Expr l = r * log_ratio(d);  // log(D)/(n − m), also for m = n
    return {x + select(abs(m), q / a * expm1(n * l), shift), p + p * expm1(-m * l)};
  }
  // Whole and half powers are cheap. Any other is taken once: positive() keeps it from merging with the powers of D.
  const double exponent = m.value() / (m.value() - n);
  const Expr shrink = is_whole(2 * exponent) ? pow(d, exponent) : positive(pow(d, exponent));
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
