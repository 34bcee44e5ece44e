// H = f(u). The position rests, and u' = −f(u). By prolongation, equation (40) of the paper, p is multiplied by dū/du,
// which is also the conformal factor. In this file the letter c is a coefficient of f.
#include "flows/flows.hpp"
#include "flows/ratios.hpp"
#include "symbolic/derivative.hpp"

namespace contact {

// f = a + bu + cu² gives Riccati's equation, whose flow is a Möbius map. Write u = v/w, with (v, w) = (u, 1) at first.
// Then the equation is linear:
//   (v, w)' = N(v, w),   N = [−b/2, −a; c, b/2],   N² = δ = b²/4 − ac.
// So e^(Nτ) = C + SN, with C = cosh(τ√δ) and S = sinh(τ√δ)/√δ. Its determinant is 1, and it takes w to D:
//   ū = u − S f(u)/D,   dū/du = 1/D²,   where D = C + S(cu + b/2).
// u blows up where D = 0. For δ < 0, D is periodic in τ and has passed a zero once |τ|√−δ reaches π.
Jet quadratic_action(const Jet& z, Expr a, Expr b, Expr c, Expr tau) {
  constexpr double kPiSquared = 9.869604401089358;
  const Expr angle_squared = (b * b / 4 - a * c) * tau * tau;
  const Expr s = tau * sinh_root_ratio(angle_squared);
  const Expr d = positive(
      select(angle_squared + kPiSquared, cosh_root(angle_squared) + s * (c * z.u + b / 2), tau.graph().constant(0)));
  Jet next = z;
  next.u = z.u - s * (a + (b + c * z.u) * z.u) / d;
  next.factor = pow(d, -2);
  next.p = next.factor * z.p;
  return next;
}

// f = c·w^m. With b = dw/du, w' = −bc·w^m, so w^(1−m) grows at the constant rate (m − 1)bc. Hence w̄ = w·e^(−L), where
//   L = log(D)/(m − 1),   D = 1 + (m − 1)r,   r = bcτ·w^(m−1).
// Then ū = u + (w̄ − w)/b, and dū/du = f(ū)/f(u) = e^(−mL). The code writes these with the quotients of ratios.hpp, so
// that they hold for b = 0 and for m = 1 too.
Jet power_action(const Jet& z, Expr c, Expr w, Expr m, Expr tau) {
  const Expr r = derivative(w, z.u) * c * tau * pow(w, m - 1);
  const Expr ratio = log_ratio(positive(1 + (m - 1) * r));
  const Expr l = r * ratio;
  Jet next = z;
  next.u = z.u - c * tau * pow(w, m) * ratio * phi1(-l);
  next.p = z.p + expm1(-m * l) * z.p;
  next.log_factor = -m * l;
  return next;
}

}  // namespace contact
