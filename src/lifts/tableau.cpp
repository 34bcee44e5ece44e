#include "lifts/tableau.hpp"

namespace contact {

Tableau euler_tableau() { return {{{}}, {1}, {0}}; }

Tableau rk4_tableau() {
  return {{{}, {0.5}, {0, 0.5}, {0, 0, 1}}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, {0, 0.5, 0.5, 1}};
}

Tableau trapezoidal_tableau() { return {{{}, {0.5, 0.5}}, {0.5, 0.5}, {0, 1}}; }

// The rule itself gives the integrals exactly.
Weights collocation_weights(const Quadrature& rule, long double end) {
  std::vector<long double> integrals(rule.nodes.size());
  for (std::size_t q = 0; q < rule.nodes.size(); ++q) {
    const std::vector<long double> values = lagrange_values(rule.nodes, end * rule.nodes[q]);
    for (std::size_t j = 0; j < values.size(); ++j) integrals[j] += end * rule.weights[q] * values[j];
  }
  return {integrals.begin(), integrals.end()};
}

Tableau gauss_tableau(std::size_t stages) {
  const Quadrature rule = gauss_legendre(stages);
  Tableau tableau{{}, {rule.weights.begin(), rule.weights.end()}, {rule.nodes.begin(), rule.nodes.end()}};
  for (const long double node : rule.nodes) tableau.a.push_back(collocation_weights(rule, node));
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
