// H = Q(x, p) + γu, with Q of degree 2 at most. The paper gives no formula for this flow, so here is its derivation.
//
// 1. The rates f = (f_x, f_p) = (Q_p, −Q_x − γp) of y = (x, p) are affine in y, with the matrix M. From here on, f, H
//    and p are the values at the start. The displacement δ = (ξ, η) of y obeys δ' = f + Mδ, so δ = Φf, where
//      Φ(τ) = ∫ e^(Ms) ds,   from 0 to τ.
//
// 2. For u, let v = Δu − p·ξ − ξ·η/2. Since u' = (p + η)·ξ' − H(s),
//      v' = (η·ξ' − ξ·η')/2 − H(s).
//
// 3. The change of a quadratic is δ times the mean of its gradients at both ends. In terms of the rates, that gives
//      H(s) = H + γv + (η·ξ' − ξ·η')/2 + (f_x·η − f_p·ξ)/2,
//    and so v' = −γv − H − (f_x·η − f_p·ξ)/2.
//
// 4. That equation is linear in v, and is driven by a constant and by δ = Φf. With φ = (1 − e^(−γτ))/γ and
//    Ψ(τ) = ∫ e^(−γ(τ−s)) Φ(s) ds,
//      ū = u + p·ξ + ξ·η/2 − Hφ − (f_x·(Ψf)_p − f_p·(Ψf)_x)/2,   log c = −γτ.
//
// This uses H and f as the user wrote them, and so keeps its digits near a point of rest far from the origin.
//
// If H is affine in p, the terms in p cancel from ū, and p may be huge. So in that case u' = −H(x, u, 0) is integrated
// as it stands. With H and f taken at p = 0, and S = ∂p'/∂x, it reads Δu' = −γΔu − H + f_p·ξ + ξᵀSξ/2. Hence
//   ū = u − Hφ + f_p·(Ψf)_x + f_xᵀG f_x/2.
// propagator.hpp defines G, and computes Φ, Ψ and G.
#include "flows/flows.hpp"
#include "flows/propagator.hpp"
#include "flows/ratios.hpp"
#include "geometry/algebra.hpp"
#include "geometry/classes.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

Vector times(const Rows& matrix, const Vector& v) {
  Vector product;
  for (const Vector& row : matrix) product.push_back(dot(row, v));
  return product;
}

}  // namespace

Jet quadratic(const Jet& z, Expr q, Expr gamma, Expr tau) {
  const std::size_t n = z.x.size();
  const Expr h = q + gamma * z.u;
  const Vector y = joined(z.x, z.p);
  const Vector origin(2 * n, tau.graph().constant(0));
  const Vector field = vector_field(z, h);
  const Vector f_x = slice(field, 0, n);
  const Vector f_p = slice(field, n + 1, n);
  const Vector f = joined(f_x, f_p);
  Rows m;
  for (const Expr rate : f) m.push_back(substitute(gradient(rate, y), y, origin));

  const Propagators matrices = propagators(m, gamma, tau);
  const Vector delta = times(matrices.phi, f);
  const Vector xi = slice(delta, 0, n);
  const Vector eta = slice(delta, n, n);
  const Vector psi_f = times(matrices.psi, f);
  const Expr forced = -tau * phi1(-gamma * tau) * h;
  Jet next = z;
  next.x = z.x + xi;
  next.p = z.p + eta;
  next.log_factor = -gamma * tau;
  if (belongs(h, Class::prolonged)) {
    const Expr change = forced + dot(f_p, slice(psi_f, 0, n)) + dot(f_x, times(matrices.gram, f_x)) / 2;
    next.u = z.u + substitute({change}, z.p, origin).front();
  } else {
    const Expr area = dot(xi, eta) - dot(f_x, slice(psi_f, n, n)) + dot(f_p, slice(psi_f, 0, n));
    next.u = z.u + (dot(z.p, xi) + area / 2 + forced);
  }
  return next;
}

}  // namespace contact
