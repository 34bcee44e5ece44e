// Lifts of large systems, whose sums stay loops. sums_test.cpp measures the order of those that the planner chooses.
#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"
#include "support/large.hpp"
#include "support/numeric.hpp"
#include "support/variable.hpp"

namespace contact::testing {
namespace {

struct NamedLoopedLift {
  const char* name;
  std::string piece;
  int order;
};

class LoopedLift : public ::testing::TestWithParam<NamedLoopedLift> {};

// The lifts that are written out come from other formulas. A prolonged one solves with the Jacobian of its base step.
TEST_P(LoopedLift, IsTheMapThatIsWrittenOutAndHasItsOrder) {
  const Problem problem = large_problem(GetParam().piece, 10);
  const std::string order = " order=" + std::to_string(GetParam().order);
  const auto written_out = make_integrator(problem, "sums=unroll backend=interpreter" + order);
  ok(contact_integrator_track(written_out.get(), "jacobian", ""));
  const Outcome expected = restarted(written_out, problem, 1.3, 4);
  const Outcome end = solution(problem, 1.3, 10);
  const std::string looped_at_order = " sums=loop" + order;
  for (const std::string& backend : backends()) {
    const auto looped = make_integrator(problem, backend + looped_at_order);
    EXPECT_NEAR(observed_order(looped, problem, 1.3, end), GetParam().order, 0.3);
    EXPECT_LT(contact_defect(as_map(looped, 0.3, {0.3}), problem.z0), 1e-12);
    ok(contact_integrator_track(looped.get(), "jacobian", ""));
    EXPECT_LT(distance(restarted(looped, problem, 1.3, 4), expected), 1e-14);
    EXPECT_LT(distance({jacobian_of(looped)}, {jacobian_of(written_out)}), 1e-13);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Sums, LoopedLift,
    ::testing::Values(NamedLoopedLift{"symplectic_euler", kVaryingMass + " + " + kChain + " | lift=symplectic_euler",
                                      1},
                      NamedLoopedLift{"verlet", kVaryingMass + " + x1*cos(t) + " + kChain + " | lift=verlet", 2},
                      NamedLoopedLift{"verlet_raised", kKinetic + " + " + kChain + " | lift=verlet substeps=2", 4},
                      NamedLoopedLift{"gauss", kVaryingMass + " + u^2*cos(t) + " + kChain + " | lift=gauss", 6},
                      NamedLoopedLift{"euler", kAffine + " | lift=euler", 1},
                      NamedLoopedLift{"rk4", kAffine + " | lift=rk4", 4}),
    [](const auto& one) { return one.param.name; });

// With X = sum(x)/n, this is X' = u and u' = -X. From X = 1, u = 0 and p = 0, each p[i] is -tan(t)/n.
TEST(LoopedLifts, StepThroughPolesOfP) {
  constexpr std::size_t kN = 12;
  Problem rotation{"u*sum(i=1:n, p[i]) + sum(i=1:n, x[i])/n", {}, State(2 * kN + 1)};
  std::fill_n(rotation.z0.begin(), kN, 1);
  for (const std::string lift : {" | lift=gauss", " | lift=rk4"}) {
    const auto integrator = make_integrator(rotation, "sums=loop", {rotation.formula + lift});
    const Outcome end = restarted(integrator, rotation, 6, 3000);
    EXPECT_EQ(std::abs(end.poles), 2);
    EXPECT_NEAR(end.z[0], std::cos(6), 1e-11);
    EXPECT_NEAR(end.z[kN], -std::sin(6), 1e-11);
    EXPECT_NEAR(end.z[2 * kN], -std::tan(6) / kN, 1e-11);
    EXPECT_NEAR(end.log_factor, -std::log(std::abs(std::cos(6))), 1e-11);
  }
}

// In the coordinates q = sinh(x) the masses are constant and the chain is linear, so its modes are known.
TEST(LoopedLifts, RunAChainOfTenThousandWhoseMassesDependOnTheirPositions) {
  constexpr std::size_t kN = 10'000;
  const double angle = std::acos(-1.0) * 3000 / (kN + 1);
  Problem chain{
      "sum(i=1:n, p[i]^2/(2*cosh(x[i])^2)) + sum(i=1:n-1, (sinh(x[i+1]) - sinh(x[i]))^2/2)"
      " + sinh(x1)^2/2 + sinh(x[n])^2/2",
      {},
      State(2 * kN + 1)};
  for (std::size_t i = 0; i < kN; ++i) chain.z0[i] = std::asinh(std::sin(angle * static_cast<double>(i + 1)));
  const auto integrator = make_integrator(chain);
  EXPECT_TRUE(has_words(description(integrator), "along the sums")) << description(integrator);
  const State z = restarted(integrator, chain, 1, 16).z;
  for (std::size_t i = 0; i < kN; ++i) {
    ASSERT_NEAR(std::sinh(z[i]), std::sinh(chain.z0[i]) * std::cos(2 * std::sin(angle / 2)), 1e-10) << i;
  }
}

// The positions are near i·a, so their rounding moves the forces by far more than the rounding of the momenta.
TEST(LoopedLifts, RunAChainOfAtomsFromRestInSiUnits) {
  constexpr std::size_t kN = 400;
  const std::string formula =
      "sum(i=1:n, p[i]^2/(2*m*(1 + ((x[i] - i*a)/l)^2))) + sum(i=1:n-1, k*(x[i+1] - x[i] - a)^2/2) + g*u";
  Problem plain{formula, {{"m", 1}, {"k", 1}, {"l", 1}, {"a", 0}, {"g", 0.1}}, scattered_state(kN)};
  std::fill(plain.z0.begin() + kN, plain.z0.end(), 0);
  const double rate = std::sqrt(500 / 2e-26);
  Problem atoms{formula, {{"m", 2e-26}, {"k", 500}, {"l", 1e-11}, {"a", 3e-10}, {"g", 0.1 * rate}}, plain.z0};
  const auto site = [](std::size_t i) { return 3e-10 * static_cast<double>(i + 1); };
  for (std::size_t i = 0; i < kN; ++i) atoms.z0[i] = site(i) + 1e-11 * plain.z0[i];

  const State expected = integrate(plain, 2, 100, "sums=loop").z;
  const State z = advanced(atoms, 2 / rate, "sums=loop tolerance=1e-10").z;
  for (std::size_t i = 0; i < kN; ++i) {
    ASSERT_NEAR((z[i] - site(i)) / 1e-11, expected[i], 1e-9) << i;
    ASSERT_NEAR(z[kN + 1 + i] / (2e-26 * 1e-11 * rate), expected[kN + 1 + i], 1e-9) << i;
  }
}

TEST(LoopedLifts, ServeEnsembles) {
  Problem problem = large_problem(kVaryingMass + " + g*u + " + kChain, 12);
  const auto ensemble = make_ensemble(make_integrator(problem, "sums=loop"), {problem.z0, problem.z0}, problem.t0);
  const State friction{0, 0.5};
  ok(contact_ensemble_set_parameter(ensemble.get(), "g", friction.data(), 2));
  ok(contact_ensemble_step(ensemble.get(), (1.3 - problem.t0) / 5, 5));
  for (std::size_t member = 0; member < 2; ++member) {
    problem.parameters["g"] = friction[member];
    EXPECT_EQ(outcomes_of(ensemble, 2, 25)[member], integrate(problem, 1.3, 5, "sums=loop"));
  }
}

// These systems are too large for Newton's method. An iteration that runs away must not pass for one that has settled.
TEST(LoopedLifts, FailWhereTheirEquationsHaveNotBeenSolved) {
  const Problem chain{kVaryingMass + " + sum(i=1:n-1, (x[i+1] - x[i])^2/2)", {}, scattered_state(1000)};
  const auto integrator = make_integrator(chain);
  for (const double h : {5, 8, 20, 50, 300}) {
    EXPECT_TRUE(
        failed_with(contact_integrator_step(integrator.get(), h, 1), CONTACT_ERROR_NO_CONVERGENCE, {"smaller h"}));
    EXPECT_EQ(outcome_of(integrator, 2001).z, chain.z0);
  }
  const auto undefined = make_integrator({kVaryingMass + " + sum(i=1:n, sqrt(x[i]))", {}, chain.z0});
  EXPECT_TRUE(failed_with(contact_integrator_step(undefined.get(), 0.1, 1), CONTACT_ERROR_NOT_FINITE, {"sqrt(x[i])"}));
}

}  // namespace
}  // namespace contact::testing
