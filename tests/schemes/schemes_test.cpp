// One convergence test over the whole table of schemes.
#include <gtest/gtest.h>

#include <cmath>
#include <utility>

#include "backend/execute/tape_replay.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"
#include "support/quadruple.hpp"

namespace contact::testing {
namespace {

// Nonlinear, damped and forced.
const Problem kTwoPieces{"p^2/2 + x^2/2 + x^4/4 + u/8 - x*cos(3*t/2)/2", {}, {1, 0.25, 0.5}};
const Problem kThreePieces{"p^2/2 + x^2/2 + x^4/4 + u/8 + u^2/8 - x*cos(3*t/2)/2", {}, {1, 0.25, 0.5}};
const Problem kClockOfItsOwn{"(1 + sin(t)/4)*p^2/2 + x^2/2 + x^4/4 + u/8 - x*cos(3*t/2)/2", {}, {1, 0.25, 0.5}};
const Problem kLoneKick{"x^2*cos(5*t)*exp(t/2)", {}, {1, 0.25, 0.5}};
constexpr double kEnd = 4;

template <class Real>
double gap(const std::vector<Quadruple>& a, const std::vector<Real>& b) {
  double squares = 0;
  for (std::size_t i = 0; i < a.size(); ++i) squares += std::pow(static_cast<double>(a[i] - b[i]), 2);
  return std::sqrt(squares);
}

// The rate at which the result changes as the steps are doubled, until the change nears the last digits of the
// scheme's weights. The limit must be the solution of the equations.
double observed_order(const Scheme& scheme, const Problem& problem) {
  const Plan plan = plan_of({problem.formula}, 1, "scheme=" + scheme.name);
  std::vector<Quadruple> latest = run_in_quadruple(plan, problem.z0, kEnd, 16);
  std::vector<double> changes;
  // The weights and the times of the substeps are long doubles, whose rounding grows with the length of the path.
  double path = 0;
  for (const long double alpha : scheme.alphas) path += std::abs(static_cast<double>(alpha));
  // One more doubling may divide the change by a thousand.
  const double floor = 1e-17 + 1e-19 * path * path;
  for (int steps = 32; steps <= 512 && (changes.size() < 2 || changes.back() > floor); steps *= 2) {
    const std::vector<Quadruple> before = std::exchange(latest, run_in_quadruple(plan, problem.z0, kEnd, steps));
    changes.push_back(gap(latest, before));
  }
  EXPECT_LT(gap(latest, solve_equations(problem, kEnd, 64)), 1.1 * changes.back() + 1e-15);
  EXPECT_GT(changes[changes.size() - 2], floor) << "both changes are rounding, so the order is not measured";
  EXPECT_GT(changes.back(), 0);
  return std::log2(changes[changes.size() - 2] / changes.back());
}

std::vector<std::string> scheme_names() {
  std::vector<std::string> names;
  for (const Scheme& scheme : all_schemes()) {
    if (!scheme.is_collocation) names.push_back(scheme.name);
  }
  return names;
}

class EveryScheme : public ::testing::TestWithParam<std::string> {
 protected:
  const Scheme& scheme_ = scheme_named(GetParam());
  std::string option_ = "scheme=" + GetParam();
};

TEST_P(EveryScheme, ConvergesAtItsStatedOrder) { EXPECT_NEAR(observed_order(scheme_, kTwoPieces), scheme_.order, 0.3); }

TEST_P(EveryScheme, KeepsItsOrderOnOtherPiecesOrRefusesThem) {
  for (const Problem& problem : {kThreePieces, kClockOfItsOwn}) {
    if (scheme_.structure == Structure::any) {
      EXPECT_NEAR(observed_order(scheme_, problem), scheme_.order, 0.3) << problem.formula;
    } else {
      EXPECT_TRUE(throws([&] { plan_of({problem.formula}, 1, option_); }, CONTACT_ERROR_OPTION, {GetParam(), "RKN"}));
    }
  }
}

// This is a quadrature, on which some schemes do better than their order.
TEST_P(EveryScheme, KeepsItsOrderOnOnePieceThatDependsOnTime) {
  EXPECT_GT(observed_order(scheme_, kLoneKick), scheme_.order - 0.3);
}

TEST_P(EveryScheme, IsContactAtALargeStep) {
  const Problem& problem = scheme_.structure == Structure::any ? kThreePieces : kTwoPieces;
  const Plan plan = plan_of({problem.formula}, 1, option_);
  const double rounding_of_each_substep = 1e-16 * static_cast<double>(plan.program.calls.size());
  EXPECT_LT(contact_defect(plan, problem, 0.3), rounding_of_each_substep);
}

TEST_P(EveryScheme, RetracesAThousandStepsUnlessItIsOfFirstOrder) {
  const Problem problem{"p^2/2 - cos(x) + 0.3*u - 0.1*x*cos(t)", {}, {1, 0, 0.5}};
  const auto integrator = make_integrator(problem, "scheme=" + GetParam());
  for (const double h : {0.01, -0.01}) ok(contact_integrator_step(integrator.get(), h, 1000));
  const double error = distance(outcome_of(integrator), {problem.z0});
  EXPECT_EQ(error<1e-11, scheme_.order> 1) << error;
}

TEST_P(EveryScheme, RunsEachPieceForOneWholeStep) {
  for (const std::size_t pieces : {1U, 2U, 5U}) {
    std::vector<long double> totals(pieces);
    for (const Substep& substep : compose(scheme_, std::vector(pieces, true))) totals[substep.piece] += substep.weight;
    for (const long double total : totals) EXPECT_LT(std::abs(total - 1), 2e-16L);
  }
}

// The back ends stage the program and find its loops, and the replay does neither.
TEST_P(EveryScheme, RunsAlikeOnEveryBackEnd) {
  const Problem& problem = scheme_.structure == Structure::any ? kThreePieces : kTwoPieces;
  const Plan plan = plan_of({problem.formula}, 1, option_);
  std::vector<double> kept = problem.z0;
  kept.resize(plan.program.kept());
  TapeReplay replay(plan.program);
  for (int i = 0; i < 3; ++i) ASSERT_FALSE(replay.step(kept, {}, 0.25 * i, 0.25));
  const Outcome expected{{kept[0], kept[1], kept[2]}, kept[3]};
  for (const std::string& backend : backends()) {
    EXPECT_LT(distance(integrate(problem, 0.75, 3, option_ + " " + backend), expected), 1e-13) << backend;
    EXPECT_LT(distance(integrate_member(problem, 0.75, 3, option_ + " " + backend), expected), 1e-13) << backend;
  }
}

INSTANTIATE_TEST_SUITE_P(Schemes, EveryScheme, ::testing::ValuesIn(scheme_names()),
                         [](const auto& test) { return test.param; });

TEST(Schemes, LieTrotterRunsThePiecesInTheOrderGiven) {
  const auto integrator = make_integrator({"", {}, {1, 0, 2}}, "split=given scheme=lie_trotter", {"x^2/2", "p^2/2"});
  ok(contact_integrator_step(integrator.get(), 0.5, 1));
  EXPECT_EQ(outcome_of(integrator).z, (State{1 + 0.5 * 1.5, -0.25 + 0.5 * 1.125, 1.5}));
}

// Damped oscillator with γ = 0.3 and h = 0.1: H(t) = H(0)·e^(−γt), and the relative error does not grow.
TEST(Schemes, KeepTheErrorOfTheHamiltonianBounded) {
  for (const auto& [scheme, expected] : ParameterMap{{"strang", 2.5e-3}, {"yoshida4", 7.9e-6}}) {
    const auto integrator =
        make_integrator({"", {}, {1, 0, 0}}, "split=given scheme=" + scheme, {"p^2/2", "x^2/2 + 0.3*u"});
    double largest = 0;
    for (int step = 1; step <= 5000; ++step) {
      ok(contact_integrator_step(integrator.get(), 0.1, 1));
      const State z = outcome_of(integrator).z;
      const double h = z[2] * z[2] / 2 + z[0] * z[0] / 2 + 0.3 * z[1];
      largest = larger(largest, std::abs(h / (0.5 * std::exp(-0.03 * step)) - 1));
    }
    EXPECT_NEAR(largest / expected, 1, 0.1) << scheme;
  }
}

}  // namespace
}  // namespace contact::testing
