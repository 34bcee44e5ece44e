// No result depends on the units.
#include <gtest/gtest.h>

#include <cmath>

#include "support/variable.hpp"

namespace contact::testing {
namespace {

const Units kTiny{1e-30, 1e-30, 1e-30};
const Units kHuge{1e30, 1e30, 1e30};
const Units kMixed{1e-30, 1e30, 1e30, 1e-9};
const Units kBinary{0x1p-33, 0x1p-113, 0x1p-47, 0x1p21};

class EveryCaseWithATolerance : public ::testing::TestWithParam<std::string> {};

TEST_P(EveryCaseWithATolerance, IsRightInAnyUnitsAloneAndAsAMember) {
  const auto [problem, t1, end] = reference_case(GetParam());
  EXPECT_LT(distance(advanced(problem, t1, "tolerance=1e-13 backend=interpreter"), end), 1e-12);
  for (const auto run : {advanced, advanced_member}) {
    EXPECT_LT(distance(run(problem, t1, "tolerance=1e-13"), end), 1e-12);
    for (const Units& units : {kTiny, kHuge, kMixed}) {
      const Outcome outcome = units.back(run(units.of(problem), units.time * t1, "tolerance=1e-13"));
      EXPECT_LT(distance(outcome, end), 1e-12) << units.length;
      EXPECT_EQ(outcome.poles, end.poles);
    }
  }
}

TEST_P(EveryCaseWithATolerance, HasAnErrorThatFollowsTheTolerance) {
  const auto [problem, t1, end] = reference_case(GetParam());
  for (const char* tolerance : {"1e-3", "1e-6", "1e-10"}) {
    EXPECT_LT(distance(advanced(problem, t1, std::string("tolerance=") + tolerance), end), 3 * std::stod(tolerance));
  }
  EXPECT_LT(distance(advanced(problem, t1, "tolerance=1e-16"), end), 1e-13);
}

void expect_same_steps(const Problem& problem, double t_end, const std::string& options) {
  const auto plain = make_integrator(Units().of(problem), options);
  const auto scaled = make_integrator(kBinary.of(problem), options);
  State ends = step_ends(scaled, kBinary.time * t_end);
  for (double& t : ends) t /= kBinary.time;
  EXPECT_EQ(ends, step_ends(plain, t_end)) << options;
  EXPECT_EQ(kBinary.back(outcome_of(scaled, problem.z0.size())), outcome_of(plain, problem.z0.size())) << options;
}

TEST_P(EveryCaseWithATolerance, TakesTheVerySameStepsInUnitsThatArePowersOfTwo) {
  const auto [problem, t1, end] = reference_case(GetParam());
  for (const char* options : {"tolerance=1e-6", "tolerance=1e-15"}) expect_same_steps(problem, t1, options);
}

TEST_P(EveryCaseWithATolerance, GetsTheSameFixedStepInUnitsThatArePowersOfTwo) {
  const ReferenceCase reference = reference_case(GetParam());
  const auto choice = [&](const Units& units) {
    std::pair<double, double> chosen;
    ok(contact_integrator_choose_step(make_integrator(units.of(reference.problem)).get(), units.time * reference.t1,
                                      1e-7, nullptr, &chosen.first, &chosen.second));
    return std::pair(chosen.first / units.time, chosen.second);
  };
  EXPECT_EQ(choice(kBinary), choice({}));
}

INSTANTIATE_TEST_SUITE_P(Reference, EveryCaseWithATolerance, ::testing::ValuesIn(case_names()),
                         [](const auto& test) { return test.param; });

TEST(Units, ChangeNoStepAtABarrierAKinkOrACloseEncounter) {
  expect_same_steps({"p^2/2 + exp(-((x-30)/0.01)^2)", {}, {0, 0, 1}}, 100, "tolerance=1e-12");
  expect_same_steps({"p*u + x + 0.3*u*sqrt(u^2)", {}, {2, 0, 0}}, 10, "tolerance=1e-12");
  expect_same_steps({"(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2)", {}, {1.99, 0, 0, 0, 0.07}}, 10, "tolerance=1e-12");
}

TEST(Units, ChangeNoZeroOfAnEvent) {
  const Problem pendulum{"p^2/2 - cos(x) + 0.1*u", {}, {1, 0, 0}};
  const auto zeros_in = [&](const Units& units, const char* options, double h) {
    const auto integrator = make_integrator(units.of(pendulum), options);
    add_event(integrator, "x/unit_x - 0.5");
    ok(contact_integrator_advance(integrator.get(), units.time * 20, units.time * h));
    State times = zeros_of(integrator).times;
    for (double& t : times) t /= units.time;
    return times;
  };
  EXPECT_EQ(zeros_in({}, "", 0.25).size(), 5U);
  EXPECT_EQ(zeros_in(kBinary, "", 0.25), zeros_in({}, "", 0.25));
  EXPECT_EQ(zeros_in(kBinary, "tolerance=1e-9", 0), zeros_in({}, "tolerance=1e-9", 0));
}

// The midpoint rule for this long step has roots, but neither iteration nor Newton's method finds one. Iteration
// wanders within bounds, as it does within rounding.
TEST(Units, DoNotDecideWhetherAnImplicitEquationCountsAsSolved) {
  for (const double h : {2.9, 3.7, 5.1, 7.3, 11.9}) {
    const auto outcome_in = [h](const Units& units) {
      const auto integrator = make_integrator(units.of({"cos(p) + cos(x) | lift=gauss", {}, {1, 0, 2}}), "order=2");
      const contact_status status = contact_integrator_step(integrator.get(), units.time * h, 1);
      return std::pair(status, units.back(outcome_of(integrator)));
    };
    for (const Units& units : {Units{0x1p-100, 0x1p-200}, Units{0x1p100, 0x1p200}}) {
      EXPECT_EQ(outcome_in(units).first, outcome_in({}).first) << h;
      EXPECT_LT(distance(outcome_in(units).second, outcome_in({}).second), 1e-12) << h;
    }
  }
}

TEST(Units, DoNotKeepAnImplicitLiftFromComingToRest) {
  for (const Units& units : {kTiny, kHuge}) {
    const Problem problem = units.of({"p^2/2 + u/2 + exp(x) - x - 1 | lift=gauss", {}, {1, 0, 0}});
    EXPECT_NEAR(units.back(integrate(problem, units.time * 700, 1000)).z[0], 0, 1e-14);
  }
}

TEST(Units, LeaveTheLyapunovExponents) {
  for (const Units& units : {Units{}, Units{1e-10, 1e-34, 1e-14}}) {
    const auto integrator = make_integrator(units.of({"p^2/2 + x^2/2 + x^4 + u", {}, {1, 0, 0}}), "tolerance=1e-8");
    ok(contact_integrator_track(integrator.get(), "lyapunov", nullptr));
    ok(contact_integrator_advance(integrator.get(), units.time * 4000, 0));
    State exponents(3);
    ok(contact_integrator_get_lyapunov(integrator.get(), exponents.data(), 3));
    for (double& exponent : exponents) exponent *= units.time;
    EXPECT_LT(distance({exponents}, {{-0.5, -0.5, -1}}), 0.02) << ::testing::PrintToString(exponents);
  }
}

}  // namespace
}  // namespace contact::testing
