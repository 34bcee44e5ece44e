#include "lifts/tableau.hpp"

#include "symbolic/quadrature.hpp"

namespace contact {

Tableau euler_tableau() { return {{{}}, {1}, {0}}; }

Tableau rk4_tableau() {
  return {{{}, {0.5}, {0, 0.5}, {0, 0, 1}}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, {0, 0.5, 0.5, 1}};
}

Tableau trapezoidal_tableau() { return {{{}, {0.5, 0.5}}, {0.5, 0.5}, {0, 1}}; }

// Collocation: a_ij is the integral from 0 to c_i of the j-th Lagrange polynomial, which the rule itself gives exactly.
Tableau gauss_tableau(std::size_t stages) {
  const Quadrature rule = gauss_legendre(stages);
  const std::vector<long double>& c = rule.nodes;
  Tableau tableau;
  for (std::size_t i = 0; i < stages; ++i) {
    Weights& row = tableau.a.emplace_back();
    for (std::size_t j = 0; j < stages; ++j) {
      long double integral = 0;
      for (std::size_t q = 0; q < stages; ++q) {
        long double term = c[i] * rule.weights[q];
        for (std::size_t k = 0; k < stages; ++k) term *= k == j ? 1 : (c[i] * c[q] - c[k]) / (c[j] - c[k]);
        integral += term;
      }
      row.push_back(static_cast<double>(integral));
    }
    tableau.b.push_back(static_cast<double>(rule.weights[i]));
    tableau.c.push_back(static_cast<double>(c[i]));
  }
  return tableau;
}

Weights adjoint_row(const Tableau& tableau, std::size_t i) {
  Weights row;
  for (std::size_t j = 0; j < tableau.b.size(); ++j) {
    const long double a = i < tableau.a[j].size() ? tableau.a[j][i] : 0;
    row.push_back(static_cast<double>(tableau.b[j] * (1 - a / tableau.b[i])));
  }
  return row;
}

Vector combination(const Weights& weights, const std::vector<Vector>& rates) {
  Graph& graph = rates.front().front().graph();
  Vector total(rates.front().size(), graph.constant(0));
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] != 0) total = total + graph.constant(weights[i]) * rates[i];
  }
  return total;
}

std::vector<Vector> explicit_stages(const Tableau& tableau, const Rate& rate, const Vector& y, Expr t, Expr tau) {
  std::vector<Vector> rates{rate(y, t)};
  for (std::size_t i = 1; i < tableau.b.size(); ++i) {
    rates.push_back(rate(y + tau * combination(tableau.a[i], rates), t + tableau.c[i] * tau));
  }
  return rates;
}

}  // namespace contact
