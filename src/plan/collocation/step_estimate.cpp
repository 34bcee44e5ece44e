#include "plan/collocation/step_estimate.hpp"

#include <set>

#include "plan/control/feature_check.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// For a harmonic oscillator the error is only 1/100 of the product of the two defects. But that product varies more
// smoothly from step to step than the integral does, so a large weight makes for fewer rejections.
constexpr double kOfProduct = 4;

// The errors of the steps often have one sign, so the control aims far below the tolerance. The error grows so steeply
// with the step that this costs little, and few steps are then rejected.
constexpr double kAimOfExcess = 0.002;

// The estimate for one component leaves out what the errors of the others pass on to it within the step. So it counts
// this many times over when a step is accepted or rejected.
constexpr double kCaution = 4;

// The damping is exact, but the rates that it multiplies must stay far from overflow.
constexpr double kMostDamping = 32;

// Longer steps would cost more in iterations than they save.
constexpr double kAimOfEffort = 18;

class Estimator {
 public:
  Estimator(StageAlgebra& algebra, const StageEquations& equations)
      : algebra_(algebra),
        equations_(equations),
        zero_(algebra.constant(0)),
        gauss_(gauss_legendre(algebra.program().stages)),
        lobatto_(gauss_lobatto(algebra.program().stages + 1)),
        // The first Lobatto point is the start of the step. The others take the places of the stages.
        share_(algebra.table({lobatto_.nodes.begin() + 1, lobatto_.nodes.end()})) {
    Weights matrix;
    for (std::size_t i = 1; i < lobatto_.nodes.size(); ++i) {
      const Weights row = collocation_weights(gauss_, lobatto_.nodes[i]);
      matrix.insert(matrix.end(), row.begin(), row.end());
    }
    for (std::size_t k = 0; k < equations.start.size(); ++k) {
      mixed_.push_back(algebra.mix(matrix, equations.start[k], equations.increments[k]));
    }
    between_ = equations.form.with_momenta(mixed_, share_ * algebra.port(Port::h));
  }

  void find_error(Judgement& estimate) {
    const Vector at_start = equations_.increments_at(equations_.start, zero_);
    const Vector at_points = equations_.increments_at(between_, share_);
    const Vector symbols = symbols_in(at_points, role::local);
    const std::set<Expr> read(symbols.begin(), symbols.end());
    Weights late;
    for (std::size_t j = 0; j < gauss_.nodes.size(); ++j)
      late.push_back(2 * equations_.tableau.b[j] * equations_.tableau.c[j]);

    const std::vector<long double> at_one = lagrange_values(gauss_.nodes, 1);
    const Weights to_end(at_one.begin(), at_one.end());

    Vector excesses;
    Vector suspects;
    for (std::size_t k = 0; k < at_start.size(); ++k) {
      const Expr increment = equations_.increments[k];
      if (increment.is(0)) continue;
      hand_on(at_start[k]);
      // The size is mostly that in the second half of the step, so that a component which decays keeps its digits.
      const Expr travel = algebra_.total(late, abs(increment)) + kNearUnderflow;
      const Expr size = abs(equations_.end[k]) + travel / 4 + equations_.least[k];
      const Expr noise = equations_.noise[k] + 2 * kEpsilon * travel + kNearUnderflow;

      const Expr by_lobatto = static_cast<double>(lobatto_.weights.front()) * at_start[k] +
                              algebra_.total({lobatto_.weights.begin() + 1, lobatto_.weights.end()}, at_points[k]);
      const Expr integral = abs(by_lobatto - algebra_.total(equations_.tableau.b, increment)) - noise;
      const Expr at_end = algebra_.total(last_only(late.size()), at_points[k]);
      const Expr defect = twice_beyond(abs(at_end - algebra_.total(to_end, increment)) - 8 * noise);

      // The absolute values keep these factors apart. Regrouped, they could underflow.
      const Expr ratio = abs(defect / travel);
      const Expr over_size = 1 / size;
      const Expr relative = abs(defect * over_size);
      const Expr plain = abs(twice_beyond(integral) * over_size) / 2;
      excesses.push_back(algebra_.apart(read.count(mixed_[k]) != 0 ? plain + kOfProduct * ratio * relative : plain));
      suspects.push_back(algebra_.apart(
          twice_beyond(plain - relative * both(1.0 / 16 - ratio, smaller(16 * ratio, algebra_.constant(1.0 / 32))))));
    }
    const Expr tolerance = algebra_.port(Port::tolerance);
    estimate.excess = sum(zero_.graph(), excesses) * (kCaution / tolerance);
    // The suspect part of the excess is too large for a smooth motion. A failure to converge may be due to noise too.
    const Expr suspect = sum(zero_.graph(), suspects) * (kCaution / 2 / tolerance);
    estimate.may_be_noise = select(estimate.has_succeeded, suspect - estimate.aim, algebra_.constant(1));
  }

  void watch_features(Judgement& estimate) {
    const Expr h = algebra_.port(Port::h);
    const Expr t = algebra_.port(Port::t);
    FeatureCheck test(*equations_.piece.hamiltonian);
    Vector before = equations_.form.values_at(test.arguments(), equations_.start, t, zero_);
    const Vector now = equations_.form.values_at(test.arguments(), between_, t + share_ * h, share_ * h);
    for (std::size_t i = 0; i < now.size(); ++i) before[i] = algebra_.previous(before[i], now[i]);
    test.include(before, now);
    estimate.roughness = larger(abs(equations_.form.gamma * h) / kMostDamping, algebra_.largest(test.roughness));
    estimate.is_cancelling = algebra_.largest(
        equations_.form.values_at({test.is_cancelling()}, between_, t + share_ * h, share_ * h).front());
    // At a jump of the force the iteration never settles, and its points still count. After it has run away they do
    // not.
    estimate.is_near_singular = both(equations_.has_stayed_near(), algebra_.largest(test.is_near_singular));
  }

 private:
  void hand_on(Expr value) {
    if (value.arity() == 0 || !value.depends_on(role::state) || !handed_on_.insert(value).second) return;
    algebra_.routine(Job::begin_attempt).assign(value, value);
    algebra_.routine(Job::judge).given.push_back(value);
  }

  StageAlgebra& algebra_;
  const StageEquations& equations_;
  Expr zero_;
  Quadrature gauss_;
  Quadrature lobatto_;
  Expr share_;
  Vector mixed_;    // the components at the Lobatto points
  Vector between_;  // the same with p in place of P
  std::set<Expr> handed_on_;
};

}  // namespace

Judgement judge_collocation(StageAlgebra& algebra, const StageEquations& equations) {
  Judgement judgement;
  judgement.after = equations.kept_after(false);
  judgement.has_succeeded = equations.has_succeeded(judgement.after);
  judgement.has_cared = equations.has_cared;
  judgement.aim = kCaution * kAimOfExcess;
  judgement.order = equations.piece.order;
  const Expr for_effort = larger(kAimOfEffort / larger(equations.effort, algebra.constant(1)), algebra.constant(0.8));
  judgement.most_growth = select(equations.has_cared, algebra.constant(kAimOfEffort), for_effort);
  Estimator estimator(algebra, equations);
  estimator.find_error(judgement);
  estimator.watch_features(judgement);
  return judgement;
}

}  // namespace contact
