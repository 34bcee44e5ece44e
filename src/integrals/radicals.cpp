// The integrals of u^k times a power of a linear or a quadratic function of u.
#include <cmath>

#include "integrals/antiderivative.hpp"
#include "symbolic/simplify.hpp"

namespace contact {
namespace {

// I(k, m) = ∫ u^k q^m du for q = au² + bu + c, with a number for a. With Δ = b² − 4ac,
//   u^(k−1) q^(m+1) = a(k + 2m + 1) I(k, m) + b(k + m) I(k − 1, m) + c(k − 1) I(k − 2, m),
//   q' q^(m+1) = 2a(2m + 3) I(0, m + 1) + (m + 1)Δ I(0, m).
class Reduction {
 public:
  Reduction(Expr q, double a, Expr b, Expr c)
      : q_(q), u_(q.graph().symbol(role::action)), a_(a), b_(b), c_(c), delta_(simplified(b * b - 4 * a * c)) {}

  // I(k, m), or nothing if its form depends on the sign of Δ and that sign is not known.
  std::optional<Expr> integral(int k, double m) {
    const Expr value = reduced(k, m);
    return found_ ? std::optional(value) : std::nullopt;
  }

 private:
  Expr reduced(int k, double m) {
    const auto known = known_.find({k, m});
    if (known != known_.end()) return known->second;
    return known_[{k, m}] = k == 0 ? without_power(m) : with_power(k, m);
  }

  Expr times(Expr weight, int k, double m) { return weight.is(0) ? weight : weight * reduced(k, m); }

  Expr with_power(int k, double m) {
    if (k + 2 * m + 1 != 0) {
      const Expr lower = times(b_ * (k + m), k - 1, m) + times(c_ * (k - 1), k - 2, m);
      return (pow(u_, k - 1) * pow(q_, m + 1) - lower) / (a_ * (k + 2 * m + 1));
    }
    if (k == 1) return (log_magnitude(q_) - times(b_, 0, m)) / (2 * a_);
    return (reduced(k - 2, m + 1) - times(b_, k - 1, m) - times(c_, k - 2, m)) / a_;
  }

  Expr without_power(double m) {
    const Expr slope = 2 * a_ * u_ + b_;
    if (m == 0) return u_;
    if (!is_whole(2 * m) || !delta_.is_constant() || delta_.is(0)) {
      found_ = false;
      return u_;
    }
    const double root = std::sqrt(std::abs(delta_.value()));
    if (m > 0) return (slope * pow(q_, m) - times(m * delta_, 0, m - 1)) / (2 * a_ * (2 * m + 1));
    if (m == -0.5 && a_ < 0) return -asin(slope / root) / std::sqrt(-a_);
    if (m == -0.5) return log_magnitude(slope / (2 * std::sqrt(a_)) + sqrt(q_)) / std::sqrt(a_);
    if (m == -1 && delta_.value() < 0) return 2 / root * atan(slope / root);
    if (m == -1) return (log_magnitude(slope - root) - log_magnitude(slope + root)) / root;
    return (slope * pow(q_, m + 1) - times(q_.graph().constant(2 * a_ * (2 * m + 3)), 0, m + 1)) / ((m + 1) * delta_);
  }

  Expr q_;
  Expr u_;
  double a_;
  Expr b_;
  Expr c_;
  Expr delta_;
  std::map<std::pair<int, double>, Expr> known_;
  bool found_ = true;
};

}  // namespace

// With w = au + b, u^k = (w − b)^k/a^k.
Expr integral_of_linear(int power, Expr w, Expr m) {
  Vector terms;
  double binomial = 1;
  for (int j = 0; j <= power; binomial *= static_cast<double>(power - j) / (j + 1), ++j) {
    const Expr raised = m + (j + 1);
    terms.push_back(binomial * pow(-at_zero(w), power - j) *
                    (raised.is(0) ? log_magnitude(w) : pow(w, raised) / raised));
  }
  return sum(w.graph(), terms) / pow(slope_of(w), power + 1);
}

std::optional<Expr> integral_of_quadratic(int power, Expr q, double m) {
  constexpr double kMaxExponent = 16;
  const Expr slope = slope_of(q);
  const Expr curvature = slope_of(slope);
  const bool polynomial = m > 0 && is_whole(m);
  if (polynomial || std::abs(m) > kMaxExponent || !curvature.is_constant() || curvature.is(0)) return std::nullopt;
  return Reduction(q, curvature.value() / 2, at_zero(slope), at_zero(q)).integral(power, m);
}

}  // namespace contact
