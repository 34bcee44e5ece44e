// H = Q(x, p) + γu. The rates f of y = (x, p) are affine in y, with the matrix M. So y moves by δ = (ξ, η) = Φf, where
//   Φ(τ) = ∫ e^(Ms) ds,   Ψ(τ) = ∫ e^(−γ(τ−s)) Φ(s) ds,   both from 0 to τ.
// Measured from the start, v = Δu − p·ξ − ξ·η/2 obeys v' = −H − (f_x·η − f_p·ξ)/2 − γv, with H and f at the start. So
//   ū = u + p·ξ + ξ·η/2 − Hφ(γ) − (f_x·(Ψf)_p − f_p·(Ψf)_x)/2,   log c = −γτ.
// This needs H and f as they were written, and so keeps its digits near a point of rest far from the origin.
//
// For a prolonged H the terms in p cancel, and p may be huge. There u' = −H(x, u, 0) is integrated as it stands:
//   ū = u − Hφ(γ) + f_p·(Ψf)_x + f_xᵀG f_x/2,   at p = 0.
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
  const Vector mean = times(matrices.psi, f);
  const Expr forced = -tau * phi1(-gamma * tau) * h;
  Jet next = z;
  next.x = z.x + xi;
  next.p = z.p + eta;
  next.log_factor = -gamma * tau;
  if (belongs(h, Class::prolonged)) {
    const Expr change = forced + dot(f_p, slice(mean, 0, n)) + dot(f_x, times(matrices.gram, f_x)) / 2;
    next.u = z.u + substitute({change}, z.p, origin).front();
  } else {
    const Expr area = dot(xi, eta) - dot(f_x, slice(mean, n, n)) + dot(f_p, slice(mean, 0, n));
    next.u = z.u + (dot(z.p, xi) + area / 2 + forced);
  }
  return next;
}

}  // namespace contact
