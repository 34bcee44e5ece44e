// Gauss-Legendre quadrature on [0, 1], which is exact for polynomials of a degree below twice its points.
#pragma once

#include <cstddef>
#include <vector>

namespace contact {

struct Quadrature {
  std::vector<long double> nodes;
  std::vector<long double> weights;
};

Quadrature gauss_legendre(std::size_t points);

}  // namespace contact
