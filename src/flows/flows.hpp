// The closed-form flows, one file for each family.
//
// Each takes the coordinates z, the parts of its Hamiltonian as expressions in z, and a duration τ, and returns the
// image of z. Coefficients may hold parameters and frozen time, and may be zero.
//
// "The paper" is G. A. Kevrekidis, Local Universal Splitting Integrators for Contact Hamiltonian Systems,
// arXiv:2605.09103. Every flow solves its equations (2) and (3), in which c is the conformal factor:
//   x' = H_p,   u' = p·H_p − H,   p' = −H_x − p H_u,   (log c)' = −H_u.
// If H is affine in p, then x and u move by themselves, and p follows by prolongation, which is its equation (40):
//   p̄ = (ū_x + p ū_u)(x̄_x + x̄_u p)⁻¹.
// A bar marks a value after the flow, and a letter with no bar is the value at the start.
//
// A decay is written v + v·expm1(a), not v·e^a: a rounded e^a would err in the same direction on every step.
#pragma once

#include <vector>

#include "geometry/jet.hpp"

namespace contact {

// T(p) with T(sp) = s^degree·T(p) for s > 0.
struct Homogeneous {
  Expr value;
  Expr degree;
};

// H = T(p)
Jet drift(const Jet& z, Expr kinetic, Expr tau);

// H = Σ T_k(p) + γu
Jet damped_drift(const Jet& z, const std::vector<Homogeneous>& kinetic, Expr gamma, Expr tau);

// H = a(x) + b(x)·u
Jet kick(const Jet& z, Expr a, Expr b, Expr tau);

// H = V(x) for the time τ, and then H = ∇V·M∇V for the time σ³, where M is the inverse mass matrix of the drift
Jet force_gradient_kick(const Jet& z, Expr potential, Expr drift, Expr tau, Expr sigma);

// H = a + bu + cu²
Jet quadratic_action(const Jet& z, Expr a, Expr b, Expr c, Expr tau);

// H = c·w(u)^m, with w affine in u
Jet power_action(const Jet& z, Expr c, Expr w, Expr m, Expr tau);

// H = g(u)·p
Jet transport(const Jet& z, const Vector& g, Expr tau);

// H = (a + bu)·T_k(p)
Jet bernoulli(const Jet& z, Expr a, Expr b, const Homogeneous& kinetic, Expr tau);

// base^exponent, where the base is a number times one coordinate, plus anything that is free of the state.
struct ShiftedPower {
  Expr base;
  Expr exponent;  // free of the state
};

// x_i^a·p_i^k, with k not zero.
struct ConjugatePair {
  std::size_t index;
  ShiftedPower position;
  double momentum_exponent;
};

// H = C·u^b·Π x_i^a_i·p_i^k_i, where C may hold the positions that are in no pair
Jet monomial(const Jet& z, Expr coefficient, ShiftedPower action, const std::vector<ConjugatePair>& pairs, Expr tau);

// H = Q(x, p) + γu, with Q of degree 2 at most
Jet quadratic(const Jet& z, Expr q, Expr gamma, Expr tau);

}  // namespace contact
