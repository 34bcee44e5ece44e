// Drifts: Hamiltonians in which p moves by a scaling at most, so that x moves along a straight line.
#include "flows/flows.hpp"
#include "flows/ratios.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"

namespace contact {

// H = T(p):   x + τ∇T,   u + τ(p·∇T − T).   For T of degree k, p·∇T = kT.
Jet drift(const Jet& z, Expr kinetic, Expr tau) {
  const Vector velocity = gradient(kinetic, z.p);
  const std::optional<Expr> k = homogeneous_degree(kinetic, role::momentum);
  Jet next = z;
  next.x = z.x + tau * velocity;
  next.u = z.u + tau * (k ? (*k - 1) * kinetic : dot(z.p, velocity) - kinetic);
  return next;
}

// H = ΣT_k(p) + γu. With f_k = (1 − e^(−(k−1)γτ))/((k−1)γ):
//   x + Σf_k∇T_k,   e^(−γτ)(u + Σ(k−1)f_k T_k),   e^(−γτ)p,   log c = −γτ.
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
