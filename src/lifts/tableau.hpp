// Butcher tableaus.
#pragma once

#include <functional>
#include <vector>

#include "symbolic/expression.hpp"
#include "symbolic/quadrature.hpp"

namespace contact {

using Weights = std::vector<double>;

struct Tableau {
  std::vector<Weights> a;  // a row of an explicit method ends before the diagonal
  Weights b;
  Weights c;
};

Tableau euler_tableau();
Tableau rk4_tableau();
Tableau trapezoidal_tableau();

// The integrals from 0 to `end` of the Lagrange polynomials of a Gauss rule. With them, the rates at the stages give
// the state at that share of the step.
Weights collocation_weights(const Quadrature& rule, long double end);

// The Gauss method of order 2·stages.
Tableau gauss_tableau(std::size_t stages);

// Dormand and Prince's method of order 8, and the weights of its error estimates of orders 5 and 3.
Tableau dop853_tableau();
Weights dop853_fifth_order_error();
Weights dop853_third_order_error();

// A row of the coefficients â_ij = b_j(1 − a_ji/b_i). A step that takes the positions by a and the momenta by â is
// symplectic. No weight b_i may be zero.
Weights adjoint_row(const Tableau& tableau, std::size_t i);

// The right-hand side of y' = rate(y, t).
using Rate = std::function<Vector(const Vector& y, Expr t)>;

// Σ weights[i]·rates[i]
Vector combination(const Weights& weights, const std::vector<Vector>& rates);

// The rates at the stages of an explicit method.
std::vector<Vector> explicit_stages(const Tableau& tableau, const Rate& rate, const Vector& y, Expr t, Expr tau);

}  // namespace contact
