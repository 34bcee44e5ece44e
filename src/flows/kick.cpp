// H = a(x) + b(x)·u. The position rests, and u' = −a − bu is linear. With φ(b) = (1 − e^(−bτ))/b:
//   ū = e^(−bτ)u − aφ,   log c = −bτ,
// and p follows by prolongation, equation (40) of the paper, which here is p̄ = ū_x + p ū_u:
//   p̄ = e^(−bτ)p − φ∇a − (τe^(−bτ)u + a·dφ/db)∇b.
// For b = 0 and τ = 1 this is the paper's gradient step, equation (42).
#include "flows/flows.hpp"
#include "flows/ratios.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/horner.hpp"

namespace contact {

Jet kick(const Jet& z, Expr a, Expr b, Expr tau) {
  const Expr exponent = -b * tau;
  const Expr decay = expm1(exponent);
  const Expr phi = tau * phi1(exponent);
  const Expr phi_slope = tau * tau * (phi2(exponent) - phi1(exponent));
  const Expr decayed_u = z.u + decay * z.u;
  Jet next = z;
  next.u = plus_scaled(decayed_u, -phi, a);
  const Vector a_x = gradient(a, z.x);
  for (std::size_t i = 0; i < z.p.size(); ++i) next.p[i] = plus_scaled(z.p[i] + decay * z.p[i], -phi, a_x[i]);
  next.p = next.p - (tau * decayed_u + a * phi_slope) * gradient(b, z.x);
  next.log_factor = exponent;
  return next;
}

}  // namespace contact
