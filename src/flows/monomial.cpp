// The flow of a monomial, H = C·u^b·Π x_i^a_i·p_i^k_i. C may depend on the positions whose momenta are absent. This
// flow is not in the paper, so here is its derivation.
//
// 1. Make the system symplectic. Add a variable μ that starts at 1, and set P = μp and K = μ·H(x, u, P/μ). Then
//      x' = K_P,   P' = −K_x,   u' = −K_μ,   μ' = K_u
//    are the contact equations of H, with p = P/μ and the conformal factor c = 1/μ. So (x_i, P_i) is a canonical pair,
//    and so is (u, μ), with time reversed.
//
// 2. With |k| = Σk_i, K = C·u^b·μ^(1−|k|)·Π x_i^a_i·P_i^k_i. That is C times one factor F = q^m·P^n for each pair
//    (q, P). Each factor depends on its own pair alone, so its Poisson bracket with K vanishes, and it is conserved.
//    C is conserved too, since its positions rest.
//
// 3. So each pair moves as if its own factor F were the Hamiltonian, for the time s = τ·C·(the other factors). For
//    (u, μ), s has the other sign. With ρ = q^(m−1)·P^(n−1),
//      dq/ds = F_P = nρq,   dP/ds = −F_q = −mρP,   and therefore   dρ/ds = (m − n)ρ².
//
// 4. The last equation takes ρ to ρ/D, where D = 1 + (n − m)r and r = sρ. The integral of ρ is L = log(D)/(n − m), and
//      q̄ = q·e^(nL) = q·D^(n/(n−m)),   P̄ = P·e^(−mL) = P·D^(−m/(n−m)).
//    Three cases are simpler, and have no blow-up at D = 0:
//      m = 0:   q̄ = q + n·s·P^(n−1),   P̄ = P
//      n = 0:   q̄ = q,                 P̄ = P − m·s·q^(m−1)
//      m = n:   q̄ = q·e^(mr),          P̄ = P·e^(−mr)
//
// 5. The momenta of the positions in C have the constant rate P' = −∇C·(all the factors).
//
// 6. At the end, p̄ = P̄/μ̄ and c = 1/μ̄.
//
// For example, H = σp²u has the factors P² and u/μ. For the pair (u, μ), m = 1, n = −1 and s = −στp², so that
// D = 1 + 2στp², ū = u√D and μ̄ = √D. That is equation (92) of the paper.
#include <tuple>

#include "flows/flows.hpp"
#include "flows/ratios.hpp"
#include "symbolic/derivative.hpp"

namespace contact {
namespace {

// The factor F = q^m·P^n of one pair. Its base q is the coordinate, x_i or u, perhaps scaled and shifted.
struct Factor {
  Expr coordinate;
  ShiftedPower q;
  Expr momentum;
  double n;

  Expr value() const { return pow(q.base, q.exponent) * pow(momentum, n); }
};

// Steps 3 and 4: the new coordinate and its momentum after the time s. If the base is q = ax + b, then q and P both
// move a times as fast, so r gets the factor a, and x̄ = x + (q̄ − q)/a. For n = 0, r leaves out the factor 1/P.
std::pair<Expr, Expr> moved(const Factor& factor, Expr time) {
  const auto [x, power, p, n] = factor;
  const auto [q, m] = power;
  const Expr shift = n * time * pow(p, n - 1);
  if (m.is(0)) return {x + shift, p};
  // An exponent m that is a parameter may be zero, and then q^(m−1) must not be taken, since q may be zero too.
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
  // Whole and half powers of D are cheap. Any other power should be computed only once, so it is wrapped in positive(),
  // which keeps the simplifier from merging it with the other powers of D.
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

  // The product of the other factors is `before`, which holds τC too, times `after`. Dividing the whole product by one
  // factor would fail where that factor is zero.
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
  // For |k| = 1, H is affine in p and μ is linear in τ. Where μ changes sign, p passes through a pole.
  return degree == 1 ? counting_pole(next, tau) : next;
}

}  // namespace contact
