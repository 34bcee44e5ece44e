#include "symbolic/quadrature.hpp"

#include <cmath>
#include <utility>

namespace contact {
namespace {

// The Legendre polynomial P_s at ξ, and its derivative.
struct Legendre {
  Legendre(std::size_t s, long double xi) : value(xi) {
    long double before = 1;
    for (std::size_t degree = 2; degree <= s; ++degree) {
      const auto k = static_cast<long double>(degree);
      before = std::exchange(value, ((2 * k - 1) * xi * value - (k - 1) * before) / k);
    }
    slope = static_cast<long double>(s) * (xi * value - before) / (xi * xi - 1);
  }

  long double value;
  long double slope;
};

}  // namespace

// The roots of P_s by Newton's method, with the weights 1/((1 − ξ²)P_s'(ξ)²).
Quadrature gauss_legendre(std::size_t points) {
  const auto s = static_cast<long double>(points);
  Quadrature rule;
  for (std::size_t i = 0; i < points; ++i) {
    long double xi = -std::cos(std::acos(-1.0L) * (static_cast<long double>(i) + 0.75L) / (s + 0.5L));
    long double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      const Legendre legendre(points, xi);
      slope = legendre.slope;
      xi -= legendre.value / slope;
    }
    rule.nodes.push_back((1 + xi) / 2);
    rule.weights.push_back(1 / ((1 - xi * xi) * slope * slope));
  }
  return rule;
}

// The roots of (1 − ξ²)P_s'(ξ), whose derivative is −s(s + 1)P_s(ξ), with the weights 1/(s(s + 1)P_s(ξ)²).
Quadrature gauss_lobatto(std::size_t points) {
  const auto s = static_cast<long double>(points - 1);
  Quadrature rule{std::vector<long double>(points), std::vector<long double>(points, 1 / (s * (s + 1)))};
  rule.nodes.back() = 1;
  for (std::size_t i = 1; i + 1 < points; ++i) {
    long double xi = -std::cos(std::acos(-1.0L) * static_cast<long double>(i) / s);
    for (int iteration = 0; iteration < 8; ++iteration) {
      const Legendre legendre(points - 1, xi);
      xi += (1 - xi * xi) * legendre.slope / (s * (s + 1) * legendre.value);
    }
    rule.nodes[i] = (1 + xi) / 2;
    rule.weights[i] /= std::pow(Legendre(points - 1, xi).value, 2);
  }
  return rule;
}

std::vector<long double> lagrange_values(const std::vector<long double>& nodes, long double at) {
  std::vector<long double> values(nodes.size(), 1);
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    for (std::size_t k = 0; k < nodes.size(); ++k) values[j] *= k == j ? 1 : (at - nodes[k]) / (nodes[j] - nodes[k]);
  }
  return values;
}

}  // namespace contact
