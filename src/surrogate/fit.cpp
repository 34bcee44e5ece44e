// On −1 ≤ s ≤ 1, with the degree N:
//   Chebyshev   Σ c_k T_k(s), which agrees with f at s_j = cos(π(j + ½)/(N + 1))
//   Bernstein   Σ f(2k/N − 1)·C(N, k)·((1 + s)/2)^k·((1 − s)/2)^(N−k)
#include "surrogate/fit.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <random>

#include "error/error.hpp"
#include "geometry/jet.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/sampler.hpp"

namespace contact {
namespace {

using Real = long double;
using Row = std::vector<Real>;
using Matrix = std::vector<Row>;  // a row for each input, which holds its share in each output

constexpr Real kPi = 3.14159265358979323846264338327950288L;

Real angle(std::size_t j, std::size_t degree) { return kPi * (static_cast<Real>(j) + 0.5L) / (degree + 1); }

Real node(Basis basis, std::size_t j, std::size_t degree) {
  return basis == Basis::chebyshev ? std::cos(angle(j, degree)) : 2 * static_cast<Real>(j) / degree - 1;
}

Real within(Interval range, Real s) { return (range.low * (1 - s) + range.high * (1 + s)) / 2; }

Matrix values_to_chebyshev(std::size_t degree) {
  Matrix matrix(degree + 1, Row(degree + 1));
  for (std::size_t j = 0; j <= degree; ++j) {
    for (std::size_t k = 0; k <= degree; ++k) {
      matrix[j][k] = (k == 0 ? 1 : 2) * std::cos(k * angle(j, degree)) / (degree + 1);
    }
  }
  return matrix;
}

// (a + bv) times a polynomial in v that has room for it.
Row times_linear(Row polynomial, Real a, Real b) {
  for (std::size_t k = polynomial.size(); k-- > 0;)
    polynomial[k] = a * polynomial[k] + (k > 0 ? b * polynomial[k - 1] : 0);
  return polynomial;
}

// The polynomials of the basis, in powers of v, where s = a + bv.
Matrix basis_to_powers(Basis basis, std::size_t degree, const Axis& axis) {
  const Real b = 2 / (Real{axis.range.high} - axis.range.low);
  const Real a = b * (axis.origin - within(axis.range, 0));
  Row one(degree + 1);
  one[0] = 1;
  Matrix matrix(degree + 1, one);
  Real binomial = 1;
  for (std::size_t k = 0; k <= degree; binomial *= static_cast<Real>(degree - k) / (k + 1), ++k) {
    if (basis == Basis::bernstein) {
      matrix[k][0] = binomial;
      for (std::size_t i = 0; i < degree; ++i) {
        const Real sign = i < k ? 1 : -1;
        matrix[k] = times_linear(matrix[k], (1 + sign * a) / 2, sign * b / 2);
      }
    } else if (k == 1) {
      matrix[k] = times_linear(one, a, b);
    } else if (k > 1) {
      matrix[k] = times_linear(matrix[k - 1], 2 * a, 2 * b);
      for (std::size_t i = 0; i <= degree; ++i) matrix[k][i] -= matrix[k - 2][i];
    }
  }
  return matrix;
}

// Applies one matrix along each axis of an array whose first axis runs fastest. What cancels to the rounding of its
// terms becomes zero, so that an even function keeps no odd powers.
Row transformed(Row values, const std::vector<Matrix>& matrices) {
  Row sizes = values;
  std::size_t stride = 1;
  for (const Matrix& matrix : matrices) {
    Row next(values.size());
    Row next_sizes(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::size_t j = i / stride % matrix.size();
      for (std::size_t k = 0; k < matrix.size(); ++k) {
        next[i - j * stride + k * stride] += matrix[j][k] * values[i];
        next_sizes[i - j * stride + k * stride] += std::abs(matrix[j][k] * sizes[i]);
      }
    }
    values = std::move(next);
    sizes = std::move(next_sizes);
    stride *= matrix.size();
  }
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::abs(values[i]) <= 128 * std::numeric_limits<Real>::epsilon() * sizes[i]) values[i] = 0;
  }
  return values;
}

Vector symbols_of(const std::vector<Axis>& axes) {
  Vector symbols;
  for (const Axis& axis : axes) symbols.push_back(axis.symbol);
  return symbols;
}

Row values_at_nodes(Expr f, const std::vector<Axis>& axes, Basis basis, std::size_t degree) {
  Sampler<Real> sampler({f}, symbols_of(axes));
  Row values(static_cast<std::size_t>(std::pow(degree + 1, axes.size())));
  Row point(axes.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    for (std::size_t axis = 0, digits = i; axis < axes.size(); ++axis, digits /= degree + 1) {
      point[axis] = within(axes[axis].range, node(basis, digits % (degree + 1), degree));
    }
    values[i] = sampler(point).front();
    if (std::isfinite(static_cast<double>(values[i]))) continue;
    std::vector<std::string> where;
    where.reserve(axes.size());
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
      where.push_back(fmt::format("{} = {:.4g}", to_text(axes[axis].symbol), static_cast<double>(point[axis])));
    }
    throw Error(CONTACT_ERROR_OPTION, "\"{}\" has no finite value at {}; give a box on which it is smooth", to_text(f),
                fmt::join(where, ", "));
  }
  return values;
}

}  // namespace

Polynomial fit(Expr f, const std::vector<Axis>& axes, Basis basis, std::size_t degree) {
  Row coefficients = values_at_nodes(f, axes, basis, degree);
  Real negligible = 0;  // on the box
  for (const Real value : coefficients) negligible = std::max(negligible, 1e-16L * std::abs(value));
  if (basis == Basis::chebyshev) {
    coefficients = transformed(coefficients, std::vector<Matrix>(axes.size(), values_to_chebyshev(degree)));
  }
  std::vector<Matrix> to_powers;
  to_powers.reserve(axes.size());
  for (const Axis& axis : axes) to_powers.push_back(basis_to_powers(basis, degree, axis));
  coefficients = transformed(coefficients, to_powers);

  Polynomial polynomial;
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    Monomial powers;
    Real largest = std::abs(coefficients[i]);
    std::size_t digits = i;
    for (const Axis& axis : axes) {
      const auto exponent = static_cast<double>(digits % (degree + 1));
      powers = powers * Monomial{{axis.symbol - axis.origin, exponent}};
      largest *= std::pow(Real{std::max(axis.origin - axis.range.low, axis.range.high - axis.origin)}, exponent);
      digits /= degree + 1;
    }
    if (largest > negligible) polynomial.add(powers, static_cast<double>(coefficients[i]));
  }
  return polynomial;
}

// It works in double, as the steps will, so the rounding of a polynomial of high degree counts too.
Extent extent_on(const Box& box, Expr f) {
  constexpr std::size_t kPoints = 4096;
  constexpr std::size_t kMaxOperations = 50'000'000;
  const Vector symbols = symbols_in({f}, role::any);
  Sampler<double> sampler(joined({f}, gradient(f, symbols)), symbols);
  const std::size_t points = std::clamp<std::size_t>(kMaxOperations / sampler.size(), 256, kPoints);
  std::mt19937 random;  // with its default seed, so that the same input gives the same figures
  Extent extent;
  std::vector<double> point(symbols.size(), 1);
  for (std::size_t i = 0; i < points; ++i) {
    // The points crowd toward the faces, where errors peak, and a third of the coordinates lie on one.
    for (std::size_t axis = 0; axis < symbols.size(); ++axis) {
      const auto range = symbols[axis].depends_on(role::state) ? box.find(place_of(symbols[axis])) : box.end();
      if (range == box.end()) continue;
      const Real turn = std::clamp(1.5L * random() / std::mt19937::max() - 0.25L, 0.0L, 1.0L);
      point[axis] = static_cast<double>(within(range->second, std::cos(kPi * turn)));
    }
    const std::vector<double> values = sampler(point);
    for (std::size_t k = 0; k < values.size(); ++k) {
      double& largest = k == 0 ? extent.value : extent.gradient;
      largest = std::max(largest, std::isnan(values[k]) ? HUGE_VAL : std::abs(values[k]));
    }
  }
  return extent;
}

}  // namespace contact
