#include "plan/control/feature_check.hpp"

#include "plan/control/stage_algebra.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/running_error.hpp"
#include "symbolic/spline.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// The most by which an argument may change from one point to the next.
constexpr double kMostTurn = 2;      // for a wave, in radians
constexpr double kMostExponent = 8;  // for an exponential that has not underflowed
constexpr double kMostShare = 1.9;   // for a base, as a share of its smaller size; a change of sign is at least 2

// A high power narrows a feature.
Expr narrowing(Expr raised_to) { return larger(raised_to / 8, raised_to.graph().constant(1)); }

// The condition that a power with this exponent is no polynomial. Adding 2⁵² rounds to a whole number.
Expr is_singular(Expr exponent) { return either(-exponent, abs(((exponent + 0x1p52) - 0x1p52) - exponent)); }

Expr rate_of(Expr argument) { return derivative(argument, argument.graph().symbol(role::time)); }

// Whether it is a table whose argument moves at a constant rate, so that the time of its next knot is known.
bool is_clocked_table(const FeatureInFormula& feature) {
  return feature.kind == NarrowFeature::Kind::knots && polynomial_degree(feature.argument, role::time) == 1 &&
         !feature.argument.depends_on(role::state);
}

}  // namespace

FeatureCheck::FeatureCheck(Expr hamiltonian)
    : roughness(hamiltonian.graph().constant(0)),
      is_near_singular(roughness),
      features_(narrow_features_in({hamiltonian})) {}

Vector FeatureCheck::arguments() const {
  Vector all;
  all.reserve(features_.size());
  for (const FeatureInFormula& feature : features_) all.push_back(feature.argument);
  return all;
}

std::optional<Expr> FeatureCheck::room(Expr t, Expr direction) const {
  std::optional<Expr> least;
  for (const FeatureInFormula& feature : features_) {
    if (!is_clocked_table(feature)) continue;
    const Spline& table = *key_of(feature.exponent).spline;
    const Expr now = substitute({feature.argument}, {t.graph().symbol(role::time)}, {t}).front();
    const Expr rate = rate_of(feature.argument);
    const Expr way = select(select(direction, rate, -rate), table.at(now, Spline::Reading::room_above),
                            table.at(now, Spline::Reading::room_below));
    least = least ? smaller(way / abs(rate), *least) : way / abs(rate);
  }
  return least;
}

Expr FeatureCheck::is_cancelling() const {
  constexpr double kFewDigits = 1e-13;
  Expr condition = roughness.graph().constant(0);
  Vector products;
  for (const FeatureInFormula& feature : features_) {
    products.push_back(feature.kind == NarrowFeature::Kind::power ? feature.product : condition);
  }
  const Vector errors = running_errors(products, Inputs::exact);
  for (std::size_t i = 0; i < products.size(); ++i) {
    condition = larger(both(-features_[i].exponent, errors[i] - kFewDigits * abs(products[i])), condition);
  }
  return condition;
}

void FeatureCheck::include(const Vector& before, const Vector& now) {
  using Kind = NarrowFeature::Kind;
  for (std::size_t i = 0; i < features_.size(); ++i) {
    const auto& [kind, argument, exponent, raised_to, product] = features_[i];
    const Expr stride = abs(now[i] - before[i]);
    const Expr least = smaller(abs(now[i]), abs(before[i]));
    if (is_clocked_table(features_[i])) {
      const std::vector<double>& knots = key_of(exponent).spline->knots();
      is_near_singular = larger(larger(knots.front() - now[i], now[i] - knots.back()), is_near_singular);
    } else if (kind == Kind::knots) {
      const Spline& table = *key_of(exponent).spline;
      const Expr clearance = table.at(now[i], Spline::Reading::clearance);
      const Expr least_clearance = smaller(clearance, table.at(before[i], Spline::Reading::clearance));
      is_near_singular = larger(stride - kMostShare * least_clearance, is_near_singular);
    } else if (NarrowFeature::is_switch(kind)) {
      is_near_singular = larger(stride - kMostShare * least, is_near_singular);
    } else if (kind == Kind::power) {
      const Expr beyond = narrowing(abs(exponent * raised_to)) * stride - kMostShare * least;
      is_near_singular = larger(both(is_singular(exponent), beyond), is_near_singular);
    } else if (kind == Kind::wave) {
      roughness = larger(sqrt(narrowing(raised_to)) / kMostTurn * stride, roughness);
    } else {
      roughness = larger(narrowing(raised_to) * stride / (1 + least), roughness);
    }
    if (kind != Kind::peak) continue;
    roughness = larger(both(larger(now[i], before[i]) - kUnderflow, raised_to / kMostExponent * stride), roughness);
  }
}

}  // namespace contact
