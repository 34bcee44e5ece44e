// Every flow against the equations of its Hamiltonian, at a large step, forwards and backwards.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "flows/ratios.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"
#include "symbolic/derivative.hpp"

namespace contact::testing {
namespace {

struct FlowCase {
  std::string name;
  std::string family;
  std::string formula;  // with the parameter b
  State z;
};

std::ostream& operator<<(std::ostream& stream, const FlowCase& flow) { return stream << flow.formula; }

const State kPoint{0.6, 0.4, 0.7};
const State kPlanePoint{0.6, -0.3, 0.4, 0.7, 0.2};

const std::vector<FlowCase> kFlows{
    {"Drift", "drift", "sqrt(1+p^2) + b*sin(p) + 2", kPoint},
    {"HomogeneousDrift", "drift", "b*(p1^2+p2^2)^1.5", kPlanePoint},
    {"DampedDrift", "damped drift", "p^2/2 + b*u", kPoint},
    {"DampedDriftOfManyDegrees", "damped drift", "(p1-1)^2*p2 + p1^4 + sqrt(p1^2+p2^2) + 1/p1 + 3 + b*u", kPlanePoint},
    {"DampedDriftOfParametricDegree", "damped drift", "p^(1+b) + 0.4*u", kPoint},
    {"PotentialKick", "kick", "b*cos(x1*x2) + x1^3", kPlanePoint},
    {"DampedKick", "kick", "x^4 + b*u", kPoint},
    {"Kick", "kick", "sin(x1)*x2 + b*(1-x1^2+x2^2)*3*u", kPlanePoint},
    {"KickWhereTheFrictionIsZero", "kick", "exp(x) + b*(x-0.6)*u", kPoint},
    {"Square", "quadratic f(u)", "b*u^2", kPlanePoint},
    {"QuadraticWithRealRoots", "quadratic f(u)", "b*u^2/4 + 2.6*u - 0.3", kPoint},
    {"QuadraticWithComplexRoots", "quadratic f(u)", "1.3*(u-0.4)^2 + 1.3 + b/2", kPoint},
    {"QuadraticWithADoubleRoot", "quadratic f(u)", "b*(u+0.1)^2", kPoint},
    {"Cube", "power f(u)", "b*u^3", kPlanePoint},
    {"CubeAtZero", "power f(u)", "b*u^3", {0.6, 0, 0.7}},
    {"Root", "power f(u)", "b*sqrt(u)/2", kPoint},
    {"InversePower", "power f(u)", "0.3/(2+b*u)^2", kPoint},
    {"ParametricPower", "power f(u)", "0.3*u^(1+b)", kPoint},
    {"Transport", "transport", "(b*sin(u)+1)*p1 + u^2*p2/2", kPlanePoint},
    {"Bernoulli", "Bernoulli", "(1+2*b*u)*p^2/2", kPoint},
    {"BernoulliAtRest", "Bernoulli", "(1+2*b*u)*p^2/2", {0.6, 0.4, 0}},
    {"BernoulliWithMasses", "Bernoulli", "(p1^2/3+p1*p2+p2^2)*(1+b*u)", kPlanePoint},
    {"CubicBernoulli", "Bernoulli", "(2+b*u)*p1^2*p2", kPlanePoint},
    {"BernoulliOfDegreeOne", "Bernoulli", "(1+b*u)*sqrt(p1^2+p2^2)", kPlanePoint},
    {"BernoulliOfDegreeZero", "Bernoulli", "(1+b*u)*p2/p1", kPlanePoint},
    {"BernoulliOfParametricDegree", "Bernoulli", "(1+0.3*u)*p^(1+b)", kPoint},
    {"Monomial", "monomial", "b*x1^3*x2*u^2*p1*p2^3", kPlanePoint},
    {"MonomialOfEqualPowers", "monomial", "b*x^2*p^2", kPoint},
    {"MonomialThatScalesU", "monomial", "b*x*u^-1*p^2/9", kPoint},
    {"MonomialOnTheAxisOfX", "monomial", "b*x1*u*p1^2*p2", {0, -0.3, 0.4, 0.7, 0.9}},
    {"MonomialOnTheAxisOfP", "monomial", "b*x1*x2^2*u*p1*p2", {0.6, -0.8, 0.4, 0, 0.9}},
    {"MonomialOnTheAxisOfU", "monomial", "b*x*u*p^3", {0.6, 0, 0.7}},
    {"MonomialAtTheOrigin", "monomial", "b*x^2*u^2*p^2", {0, 0, 0}},
    {"MonomialWithNoMomentum", "monomial", "b*(x1+cos(x2))*u^3", kPlanePoint},
    {"ProlongedMonomial", "monomial", "b*x1*sin(x2)*u^2*p1", kPlanePoint},
    {"MonomialOfRealPowers", "monomial", "b*sqrt(x1)*u^1.3*p1^2/(x2^2*p2)/99", kPlanePoint},
    {"MonomialOfParametricPowers", "monomial", "x^(2+b)*u^b*p^2/9", kPoint},
    {"ProlongedMonomialOfParametricPowers", "monomial", "x^b*u^(1+b)*p/9", kPoint},
    {"ShiftedMonomial", "monomial", "(2*x-b)^3*(u+1)^2*p^2/99", kPoint},
    {"Oscillator", "quadratic", "p^2/2 + x^2/2 + b*u", kPoint},
    {"CriticallyDampedOscillator", "quadratic", "p^2/2 + b^2*x^2/2 + 2*b*u - x", kPoint},
    {"UnstableQuadratic", "quadratic", "(p-1)^2 - b*x^2 + x*p + 3 - u/2", kPoint},
    {"MagneticField", "quadratic", "((p1+b*x2)^2 + (p2-b*x1)^2)/2 + x1*x2 + x2 + 0.3*u", kPlanePoint},
    {"ProlongedQuadratic", "quadratic", "(x2+x1/2)*p1 - x1*p2 + b*x1^2 + x1*x2 + p1 + b*u", kPlanePoint},
};

class EveryFlow : public ::testing::TestWithParam<FlowCase> {
 protected:
  // Zero is an ordinary value of a coefficient, and so is nearly zero.
  template <class Check>
  static void for_each_setting(Check check) {
    for (const double b : {0.7, -0.5, 0.04, 1e-5, 1e-13, 0.0}) {
      for (const double h : {0.8, -0.8}) {
        SCOPED_TRACE(fmt::format("b = {}, h = {}", b, h));
        check(Problem{GetParam().formula, {{"b", b}}, GetParam().z}, h);
      }
    }
  }
};

TEST_P(EveryFlow, FollowsItsVectorField) {
  for (const std::string& backend : backends()) {
    const auto integrator = make_integrator({GetParam().formula, {}, GetParam().z}, "split=given " + backend);
    for_each_setting([&](const Problem& problem, double h) {
      const Outcome exact = solution(problem, h, 10);
      ok(contact_integrator_set_parameter(integrator.get(), "b", problem.parameters.at("b")));
      ok(contact_integrator_set_state(integrator.get(), 0, problem.z0.data(), 2 * problem.n() + 1));
      const auto ensemble = make_ensemble(integrator, {problem.z0});
      ok(contact_integrator_step(integrator.get(), h, 1));
      ok(contact_ensemble_step(ensemble.get(), h, 1));
      EXPECT_LT(distance(outcome_of(integrator, problem.z0.size()), exact), 1e-14) << backend;
      EXPECT_LT(distance(outcomes_of(ensemble, 1, problem.z0.size())[0], exact), 1e-14) << backend;
    });
  }
}

TEST_P(EveryFlow, IsContactWithItsOwnConformalFactor) {
  const Plan plan = plan_of({GetParam().formula}, static_cast<std::int64_t>(GetParam().z.size() / 2), "split=given");
  ASSERT_EQ(plan.pieces.size(), 1U);
  EXPECT_EQ(plan.pieces[0].flow, GetParam().family);
  for_each_setting([&](const Problem& problem, double h) { EXPECT_LT(contact_defect(plan, problem, h), 1e-14); });
}

INSTANTIATE_TEST_SUITE_P(Flows, EveryFlow, ::testing::ValuesIn(kFlows),
                         [](const auto& test) { return test.param.name; });

// The Euler step of the free particle, (x + hp, u + hp²/2, p), is contact. Without its u it is not.
TEST(ContactDefect, ShowsAMapThatIsNotContact) {
  EXPECT_EQ(contact_defect({0, 0, 1}, {0.5, 0.25, 1}, {1, 0, 0.5, 0, 1, 0.5, 0, 0, 1}, 1), 0);
  EXPECT_GT(contact_defect({0, 0, 1}, {0.5, 0, 1}, {1, 0, 0.5, 0, 1, 0, 0, 0, 1}, 1), 0.1);
}

TEST(Transport, IsExactAndContactAcrossAPole) {
  const Problem problem{"p*u", {}, {0, 2, -1}};
  EXPECT_EQ(integrate(problem, 3, 1), (Outcome{{6, 2, 0.5}, std::log(0.5), -1, 1}));
  EXPECT_LT(contact_defect(plan_of({problem.formula}), problem, 3), 1e-15);
}

TEST(Monomial, WithAnExponentOfZeroLeavesAndCrossesTheAxis) {
  for (const double x : {0.0, -1.0}) {
    EXPECT_EQ(integrate({"x^m*p^2", {{"m", 0}}, {x, 0, 1}}, 1, 1), (Outcome{{x + 2, 1, 1}}));
  }
}

// μ = 1 + τxp changes sign, as x grows by e^(τu).
TEST(Monomial, CrossesAPoleWhenItIsProlonged) {
  const Outcome end = integrate({"x*u*p", {}, {1, 0.5, -1}}, 3, 1);
  EXPECT_LT(distance(end, {{std::exp(1.5), 0.5, std::exp(-1.5) / 2}, std::log(0.5)}), 1e-15);
  EXPECT_EQ(end.poles, 1);
  EXPECT_EQ(end.sign, -1);
}

// u' = −1 − u² gives −tan t, which has come back to a harmless value by t = 2π.
TEST(QuadraticAction, NoticesABlowUpThatItHasJumpedOver) {
  const auto integrator = make_integrator({"1 + u^2", {}, {0, 0, 1}});
  for (const double h : {1.6, 3.2, 6.3, -6.3}) {
    EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), h, 1), CONTACT_ERROR_BLOW_UP, {"blows up"})) << h;
  }
  ok(contact_integrator_step(integrator.get(), 1.5, 1));
  EXPECT_NEAR(outcome_of(integrator).z[1], -std::tan(1.5), 1e-13);
}

// Each ratio is an integral over 0 < s < 1 with no cancellation, which Simpson's rule gives to 1e-17.
TEST(Ratios, AndTheirSlopesKeepTheirDigitsOnBothSidesOfTheSeries) {
  Graph graph(1);
  const Expr z = graph.symbol(role::position);
  const Expr s = graph.symbol(role::time);
  const std::vector<std::pair<Expr, Expr>> integrals{{phi1(z), exp(z * s)},
                                                     {phi2(z), (1 - s) * exp(z * s)},
                                                     {log_ratio(1 + z), 1 / (1 + z * s)},
                                                     {cosh_root(z), 1 + z * s * sinh_root_ratio(z * s * s)},
                                                     {sinh_root_ratio(z), cosh_root(z * s * s)}};
  for (const auto& [ratio, integrand] : integrals) {
    FunctionOf<double> closed({ratio, derivative(ratio, z)}, {});
    Function inside({integrand, derivative(integrand, z)}, {});
    for (const double at : {0.0, 1e-12, -1e-6, 0.031, 0.032, -0.032, 0.49, 0.51, -0.49, -0.51, 0.99, 1.01, 3.0}) {
      constexpr int kIntervals = 20'000;
      std::array<long double, 2> sums{};
      for (int i = 0; i <= kIntervals; ++i) {
        const std::vector<long double> values = inside({at, 0, 0}, static_cast<long double>(i) / kIntervals);
        const long double weight = (i % kIntervals == 0 ? 1.0L : 2.0L + 2 * (i % 2)) / (3 * kIntervals);
        sums = {sums[0] + weight * values[0], sums[1] + weight * values[1]};
      }
      const std::vector<double> values = closed({at, 0, 0});
      EXPECT_NEAR(values[0] / static_cast<double>(sums[0]), 1, 1e-15) << at;
      EXPECT_NEAR(values[1] / static_cast<double>(sums[1]), 1, 3e-14) << at;
    }
  }
}

}  // namespace
}  // namespace contact::testing
