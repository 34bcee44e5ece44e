#include "flows/ratios.hpp"

namespace contact {
namespace {

// Σ coefficient(k)·z^k for k < terms, by Horner's rule. Each caller takes terms down to 1e-19 within its radius.
template <class Coefficient>
Expr series(Expr z, int terms, Coefficient coefficient) {
  Expr total = z.graph().constant(0);
  for (int k = terms - 1; k >= 0; --k) total = total * z + coefficient(k);
  return total;
}

double inverse_factorial(int k) {
  double factorial = 1;
  for (int i = 2; i <= k; ++i) factorial *= i;
  return 1 / factorial;
}

// Both sides of a select are computed, and differentiated. So the closed form gets a harmless argument where the
// series is the one in use.
struct Branches {
  Branches(Expr z, double radius) : near(radius - abs(z)), far(select(near, z.graph().constant(1), z)) {}

  Expr near;  // positive where the series is in use
  Expr far;
};

constexpr double kExponentialRadius = 0.5;

Expr phi2_series(Expr z) {
  return series(z, 15, [](int k) { return inverse_factorial(k + 2); });
}

}  // namespace

Expr phi1(Expr z) {
  const Branches at(z, kExponentialRadius);
  return select(at.near, 1 + z * phi2_series(z), expm1(z) / at.far);
}

Expr phi2(Expr z) {
  const Branches at(z, kExponentialRadius);
  return select(at.near, phi2_series(z), (phi1(z) - 1) / at.far);
}

Expr log_ratio(Expr d) {
  const Expr y = d - 1;
  const Branches at(y, 1.0 / 32);
  return select(at.near, series(-y, 12, [](int k) { return 1.0 / (k + 1); }), log(d) / at.far);
}

Expr cosh_root(Expr z) {
  const Branches at(z, 1);
  const Expr root = sqrt(abs(at.far));
  return select(at.near, series(z, 11, [](int k) { return inverse_factorial(2 * k); }),
                select(z, cosh(root), cos(root)));
}

Expr sinh_root_ratio(Expr z) {
  const Branches at(z, 1);
  const Expr root = sqrt(abs(at.far));
  return select(at.near, series(z, 11, [](int k) { return inverse_factorial(2 * k + 1); }),
                select(z, sinh(root), sin(root)) / root);
}

}  // namespace contact
