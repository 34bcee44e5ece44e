#include "lifts/tableau.hpp"

#include <cmath>
#include <utility>

namespace contact {
namespace {

struct Quadrature {
  std::vector<long double> nodes;
  std::vector<long double> weights;
};

// Gauss-Legendre on [0, 1]: the roots of P_s by Newton's method, with the weights 1/((1 − ξ²)P_s'(ξ)²).
Quadrature gauss_legendre(std::size_t stages) {
  const auto s = static_cast<long double>(stages);
  Quadrature rule;
  for (std::size_t i = 0; i < stages; ++i) {
    long double xi = -std::cos(std::acos(-1.0L) * (static_cast<long double>(i) + 0.75L) / (s + 0.5L));
    long double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      long double before = 1;
      long double value = xi;
      for (std::size_t degree = 2; degree <= stages; ++degree) {
        const auto k = static_cast<long double>(degree);
        before = std::exchange(value, ((2 * k - 1) * xi * value - (k - 1) * before) / k);
      }
      slope = s * (xi * value - before) / (xi * xi - 1);
      xi -= value / slope;
    }
    rule.nodes.push_back((1 + xi) / 2);
    rule.weights.push_back(1 / ((1 - xi * xi) * slope * slope));
  }
  return rule;
}

}  // namespace

Tableau euler_tableau() { return {{{}}, {1}, {0}}; }

Tableau rk4_tableau() {
  return {{{}, {0.5}, {0, 0.5}, {0, 0, 1}}, {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}, {0, 0.5, 0.5, 1}};
}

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
