#include "plan/control/feature_check.hpp"

#include "plan/control/stage_algebra.hpp"
#include "symbolic/running_error.hpp"
#include "symbolic/spline.hpp"

namespace contact {
namespace {

// The most by which an argument may change from one point to the next.
constexpr double kMostTurn = 2;      // for a wave, in radians
constexpr double kMostExponent = 8;  // for an exponential that has not underflowed
constexpr double kMostShare = 1.9;   // for a base, as a share of its smaller size; a change of sign is at least 2
constexpr double kUnderflow = -745;

// A high power narrows a feature.
Expr narrowing(Expr raised_to) { return larger(raised_to / 8, raised_to.graph().constant(1)); }

// The condition that a power with this exponent is no polynomial. Adding 2⁵² rounds to a whole number.
Expr is_singular(Expr exponent) { return either(-exponent, abs(((exponent + 0x1p52) - 0x1p52) - exponent)); }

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
    if (kind == Kind::knots) {
      const auto clearance = [spline = key_of(exponent).spline](Expr a) {
        return spline->at(a, Spline::Reading::clearance);
      };
      is_near_singular =
          larger(stride - kMostShare * smaller(clearance(now[i]), clearance(before[i])), is_near_singular);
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
