// The homogeneous form. With P = μp, K = μH(x, u, P/μ) is an ordinary Hamiltonian:
//   x' = H_p,   u' = p·H_p − H,   P' = −μH_x,   μ' = μH_u.
// A Gauss step of it is symplectic and homogeneous in (P, μ), and therefore contact. From μ = 1: p̄ = P/μ, c = 1/μ.
//
// If H = K(x, p, t) + γu with a constant γ, the damping can be taken exactly. Then μ = exp(γτ) is known at the time τ
// since the start of the step, and U = μu takes the place of u:
//   x' = K_p,   P' = −μK_x,   U' = μ(p·K_p − K).
// These are Hamilton's equations of μK(x, P/μ, t) with their action, so a Gauss step keeps dU − P·dx.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "geometry/jet.hpp"

namespace contact {

enum class Damping : std::uint8_t { integrated, exact };

struct HomogeneousForm {
  HomogeneousForm(const Jet& z, Expr h, Damping taken);

  // Appends a variation δy to y, with its rates. It has only the components for these places of the state. It may vary
  // a parameter by 1, and `parameters` then holds that one. If only x and p vary, H_u must not depend on the state.
  void add_variation(const std::vector<std::size_t>& places, const Vector& parameters);

  // The components of y for a variation δz at the start of a step.
  static Vector variation_at_start(const Vector& column, const std::vector<std::size_t>& places);

  // The variation of the image, for the variation with this index, after a step of size τ that has ended at y.
  Vector variation_of_image(std::size_t index, const Vector& y, Expr tau) const;

  // The rates at y, at the time t, which is `elapsed` after the start of the step.
  Vector at(const Vector& y, Expr t, Expr elapsed) const { return values_at(rates, y, t, elapsed); }

  // The same y with p in place of P.
  Vector with_momenta(Vector y, Expr elapsed) const;

  // The values of expressions in x, p, u, μ and the time, at such a y.
  Vector values_at(const Vector& expressions, const Vector& y, Expr t, Expr elapsed) const;

  // The image of z after a step of size τ that has ended at y. `is_repeated` tells that many steps may have this very
  // size, so that the rounding error of exp(−γτ) would add up.
  Jet image(const Jet& z, const Vector& y, Expr tau, bool is_repeated = true) const;

  // The rates of y = (x, P, u, μ). They use only the first few components of y, and the rest are quadratures.
  Vector rates;       // for a variation, they are the same as rates_in_p
  Vector unknowns;    // the symbols for those components
  Vector rates_in_p;  // the same, where the symbols of P mean p. If H is affine in p, they always mean P
  Expr to_momenta;    // the factor that turns P into that p
  Expr gamma;         // the damping that is taken exactly, or 0

 private:
  Vector varied(const Vector& roots, std::size_t index) const;

  // For each variation, the symbols that vary, and by how much.
  std::vector<std::pair<Vector, Vector>> variations_;
};

// 1 if μ has changed its sign between two values, so that p has passed through a pole, and else 0.
Expr sign_change(Expr before, Expr after);

// Jet::poles for so many changes of sign within a step of size τ.
Expr poles_of(Expr changes, Expr tau);

}  // namespace contact
