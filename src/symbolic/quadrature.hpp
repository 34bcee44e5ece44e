// Quadrature rules on [0, 1].
#pragma once

#include <cstddef>
#include <vector>

namespace contact {

struct Quadrature {
  std::vector<long double> nodes;
  std::vector<long double> weights;
};

// It is exact for polynomials of a degree below twice its points.
Quadrature gauss_legendre(std::size_t points);

// Its nodes include 0 and 1. It is exact to the same degree as Gauss's rule with one point fewer.
Quadrature gauss_lobatto(std::size_t points);

// The value at `at` of each Lagrange polynomial of the nodes.
std::vector<long double> lagrange_values(const std::vector<long double>& nodes, long double at);

}  // namespace contact
