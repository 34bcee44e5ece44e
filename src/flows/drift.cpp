// Drifts: Hamiltonians in which p changes by a common factor at most, so that x is an integral of a known velocity. The
// paper gives no formula for them, so both are derived here from the equations of motion in flows.hpp.
#include "flows/flows.hpp"
#include "flows/ratios.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"

namespace contact {

// H = T(p). The momentum rests, so x' = ∇T and u' = p·∇T − T are constant:
//   x̄ = x + τ∇T,   ū = u + τ(p·∇T − T).
// If T is homogeneous of degree k, then p·∇T = kT.
Jet drift(const Jet& z, Expr kinetic, Expr tau) {
  const Vector velocity = gradient(kinetic, z.p);
  const std::optional<Expr> k = homogeneous_degree(kinetic, role::momentum);
  Jet next = z;
  next.x = z.x + tau * velocity;
  next.u = z.u + tau * (k ? (*k - 1) * kinetic : dot(z.p, velocity) - kinetic);
  return next;
}

// H = ΣT_k(p) + γu, with T_k homogeneous of degree k. Here p' = −γp, so after the time s, T_k has shrunk by e^(−kγs)
// and ∇T_k by e^(−(k−1)γs). With T_k and ∇T_k taken at the start,
//   x' = Σ e^(−(k−1)γs) ∇T_k,   (e^(γs) u)' = Σ (k − 1) e^(−(k−1)γs) T_k.
// The exponential has the integral f_k = (1 − e^(−(k−1)γτ))/((k − 1)γ), so
//   x̄ = x + Σf_k∇T_k,   ū = e^(−γτ)(u + Σ(k − 1)f_k T_k),   p̄ = e^(−γτ)p,   log c = −γτ.
Jet damped_drift(const Jet& z, const std::vector<Homogeneous>& kinetic, Expr gamma, Expr tau) {
  const Expr decay = expm1(-gamma * tau);
  Jet next = z;
  next.u = z.u + decay * z.u;
  for (const auto& [value, k] : kinetic) {
    const Expr f = tau * phi1(-(k - 1) * gamma * tau);
    next.x = next.x + f * gradient(value, z.p);
    next.u = next.u + exp(-gamma * tau) * (k - 1) * f * value;
  }
  next.p = z.p + decay * z.p;
  next.log_factor = -gamma * tau;
  return next;
}

}  // namespace contact
