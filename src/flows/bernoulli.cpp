// H = w·T(p), with w = a + bu and T homogeneous of degree k. Since p·∇T = kT, the equations of motion are
//   x' = w∇T,   w' = (k − 1)bT·w,   p' = −bT·p,   (log c)' = −bT.
// So T' = −kbT², and T falls to T/D, where D = 1 + kbτT. The integral of bT is then log(D)/k, which gives w, p and c.
// ∇T has the degree k − 1, so it shrinks just as w grows, and the velocity w∇T is constant:
//   x̄ = x + τw∇T,   w̄ = w·D^((k−1)/k),   p̄ = p·D^(−1/k),   c = D^(−1/k).
// The new u is (w̄ − a)/b, written so that b may be zero.
//
// The paper has two cases with k = 2: equation (92) for H = σp²u, and (96) for H = (1 + 2σu)p²/2. Its D_n is our √D.
#include "flows/flows.hpp"
#include "flows/ratios.hpp"
#include "symbolic/derivative.hpp"

namespace contact {

Jet bernoulli(const Jet& z, Expr a, Expr b, const Homogeneous& kinetic, Expr tau) {
  const auto [t, k] = kinetic;
  const Expr w = a + b * z.u;
  const Expr d = positive(1 + k * b * tau * t);
  Jet next = z;
  next.x = z.x + (tau * w) * gradient(t, z.p);
  if (k.is(2)) {
    // With R = √D: ū = u + 2τwT/(R + 1) and c = 1/R. One division, q = 1/(R(R + 1)), serves both.
    const Expr r = sqrt(d);
    const Expr q = 1 / (d + r);
    next.u = z.u + 2 * tau * w * t * (q * r);
    next.factor = q * r + q;
    next.p = next.factor * z.p;
  } else {
    // With L = log(D)/k = bτT·log(D)/(D − 1): ū = u + w(e^((k−1)L) − 1)/b and c = e^(−L).
    const Expr l_over_b = tau * t * log_ratio(d);
    const Expr l = b * l_over_b;
    next.u = z.u + (k - 1) * w * l_over_b * phi1((k - 1) * l);
    next.p = z.p + expm1(-l) * z.p;
    next.log_factor = -l;
  }
  return next;
}

}  // namespace contact
