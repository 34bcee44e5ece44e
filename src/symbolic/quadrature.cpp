#include "symbolic/quadrature.hpp"

#include <cmath>
#include <utility>

namespace contact {

// The roots of P_s by Newton's method, with the weights 1/((1 − ξ²)P_s'(ξ)²).
Quadrature gauss_legendre(std::size_t points) {
  const auto s = static_cast<long double>(points);
  Quadrature rule;
  for (std::size_t i = 0; i < points; ++i) {
    long double xi = -std::cos(std::acos(-1.0L) * (static_cast<long double>(i) + 0.75L) / (s + 0.5L));
    long double slope = 1;
    for (int iteration = 0; iteration < 8; ++iteration) {
      long double before = 1;
      long double value = xi;
      for (std::size_t degree = 2; degree <= points; ++degree) {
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

}  // namespace contact
