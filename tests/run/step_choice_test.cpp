#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

struct Chosen {
  Chosen(const IntegratorHandle& integrator, double t_end, double tolerance, const char* options = nullptr)
      : status(contact_integrator_choose_step(integrator.get(), t_end, tolerance, options, &h, &error)) {}

  double h = 0;
  double error = 0;
  contact_status status;
};

double error_with(const IntegratorHandle& integrator, const ReferenceCase& reference, std::int64_t steps) {
  try {
    return distance(restarted(integrator, reference.problem, reference.t1, steps), reference.end);
  } catch (const std::runtime_error&) {
    return HUGE_VAL;
  }
}

class StepForEveryCase : public ::testing::TestWithParam<std::string> {};

TEST_P(StepForEveryCase, MeetsTheToleranceAndWastesLittle) {
  const ReferenceCase reference = reference_case(GetParam());
  for (const double tolerance : {1e-4, 1e-8}) {
    const auto integrator = make_integrator(reference.problem);
    const Chosen chosen(integrator, reference.t1, tolerance);
    ok(chosen.status);
    EXPECT_LE(chosen.error, tolerance);
    EXPECT_EQ(outcome_of(integrator, reference.problem.z0.size()).z, reference.problem.z0);
    ok(contact_integrator_advance(integrator.get(), reference.t1, chosen.h));
    EXPECT_LE(distance(outcome_of(integrator, reference.problem.z0.size()), reference.end), 2 * chosen.error + 1e-14);

    const std::int64_t steps = std::lround(reference.t1 / chosen.h);
    for (std::int64_t fewer = 1; 4 * fewer < steps; ++fewer) {
      EXPECT_GT(error_with(integrator, reference, fewer), tolerance) << fewer << " steps would do, for " << steps;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Reference, StepForEveryCase, ::testing::ValuesIn(case_names()),
                         [](const auto& one) { return one.param; });

TEST(StepChoice, RaisesTheOrderUnlessItWasGivenAndKeepsTheRun) {
  const Problem problem = reference_case("double_well_long").problem;
  const auto open = make_integrator(problem);
  add_event(open, "p");
  ok(contact_integrator_track(open.get(), "jacobian", "parameters=sigma"));
  ok(contact_integrator_advance(open.get(), 1, 0.01));
  const Outcome before = outcome_of(open);
  const State jacobian = jacobian_of(open);
  const Chosen chosen(open, 20, 1e-12);
  ok(chosen.status);
  EXPECT_NE(description(open).find("needed the fewest operations"), std::string::npos) << description(open);
  EXPECT_EQ(outcome_of(open), before);
  EXPECT_EQ(jacobian_of(open), jacobian);
  ok(contact_integrator_advance(open.get(), 20, chosen.h));
  EXPECT_LT(distance(outcome_of(open), reference_case("double_well_long").end), 2e-12);
  EXPECT_GT(zeros_of(open).times.size(), 10U);

  const auto fixed = make_integrator(problem, "order=2");
  const std::string plan = description(fixed);
  const Chosen backwards(fixed, -0.5, 1e-7);
  ok(backwards.status);
  EXPECT_EQ(description(fixed), plan);
  ok(contact_integrator_step(fixed.get(), backwards.h, std::lround(-0.5 / backwards.h)));
  EXPECT_LT(distance(outcome_of(fixed), solution(problem, -0.5)), 1.1e-7);
}

TEST(StepChoice, IsNotFooledByAPulseOrAForcingInTimeWithTheSteps) {
  for (const char* formula : {"p^2/2 + x*exp(-(10*(t - 5.3))^2)", "p^2/2 + x*sin(2*pi*t)^2"}) {
    const Problem problem{formula, {}, {0, 0, 0}};
    const auto integrator = make_integrator(problem, "scheme=strang");
    const Chosen chosen(integrator, 16, 1e-4);
    ok(chosen.status);
    ok(contact_integrator_advance(integrator.get(), 16, chosen.h));
    EXPECT_LT(distance(outcome_of(integrator), solution(problem, 16, 400)), 1e-3) << formula;
  }
}

// The friction is so strong that p follows the force at once.
TEST(StepChoice, IsNotFooledByStepsThatSkipAFastDecay) {
  const auto integrator =
      make_integrator({"p^2/2 + x^4 + 1e4*u", {}, {1, 0, 0}}, "scheme=strang split=given", {"p^2/2 + 1e4*u", "x^4"});
  const Chosen chosen(integrator, 0.5, 1e-6);
  ok(chosen.status);
  ok(contact_integrator_advance(integrator.get(), 0.5, chosen.h));
  const State z = outcome_of(integrator).z;
  EXPECT_NEAR(z[2], -4e-4 * std::pow(z[0], 3), 1e-5);
}

TEST(StepChoice, TakesNoChaosOfLongStepsForThatOfTheSolution) {
  const auto pendulum = make_integrator({"p^2/2 - cos(x)", {}, {1, 0, 0}});
  const double t_end = 6000 * std::comp_ellint_1(std::sin(0.5)) + 1;  // 1500 periods, and one more unit of time
  const Chosen chosen(pendulum, t_end, 1e-3);
  ok(chosen.status);
  ok(contact_integrator_advance(pendulum.get(), t_end, chosen.h));
  EXPECT_NEAR(outcome_of(pendulum).z[0], solution({"p^2/2 - cos(x)", {}, {1, 0, 0}}, 1).z[0], 2e-3);
}

// On this circle the Lagrangian is 0, so u is all error.
TEST(StepChoice, IgnoresAComponentThatIsZeroButForRoundOff) {
  const auto circle = make_integrator({"(p1^2+p2^2)/2 + (x1^2+x2^2)^2/4 + 0.25", {}, {1, 0, 0, 0, 1}}, "order=4");
  const Chosen chosen(circle, 10, 1e-5);
  ok(chosen.status);
  EXPECT_GT(chosen.h, 0.05);
  ok(contact_integrator_advance(circle.get(), 10, chosen.h));
  EXPECT_NEAR(outcome_of(circle, 5).z[0], std::cos(10), 1e-5);
}

TEST(StepChoice, ForeseesThatASpanIsFarTooLongUnlessAnEventEndsIt) {
  const auto pendulum = make_integrator({"p^2/2 - cos(x)", {}, {1, 0, 0}});
  EXPECT_TRUE(failed_with(Chosen(pendulum, 1e12, 1e-3).status, CONTACT_ERROR_TOLERANCE, {"too long"}));
  add_event(pendulum, "x | stop=yes");
  const Chosen chosen(pendulum, 1e12, 1e-9);
  ok(chosen.status);
  EXPECT_EQ(contact_integrator_advance(pendulum.get(), 1e12, chosen.h), CONTACT_STOPPED);
  EXPECT_NEAR(time_of(pendulum), std::comp_ellint_1(std::sin(0.5)), 2e-9);
}

TEST(StepChoice, SeesTheRoundingOfALateClock) {
  const auto integrator = make_integrator({"p^2/2 + x^4/2 - x*cos(t)", {}, {1, 0, 0}, 1e9});
  EXPECT_TRUE(failed_with(Chosen(integrator, 1e9 + 10, 1e-10).status, CONTACT_ERROR_TOLERANCE, {"round-off"}));
  const auto damped = make_integrator({"p^2/2 + x^4/2 - x*cos(t) + u", {}, {1, 0, 0}, 1e9}, "tolerance=1e-10");
  EXPECT_TRUE(failed_with(Chosen(damped, 1e9 + 5000, 1e-10).status, CONTACT_ERROR_TOLERANCE, {"round-off"}));
}

// Just after t = 2, the state is tiny and has few digits. They are nothing beside the sizes that it reaches.
TEST(StepChoice, DoesNotGiveUpOnValuesThatAreLeavingZero) {
  const auto ramp =
      make_integrator({"p^2/2 + x^2/2 - x*(t - 2 + sqrt((t - 2)^2))", {}, {0, 0, 0}}, "order=2 tolerance=1e-6");
  const Chosen chosen(ramp, 10, 1e-4);
  ok(chosen.status);
  EXPECT_GT(chosen.error, 1e-6);
  ok(contact_integrator_advance(ramp.get(), 10, chosen.h));
  EXPECT_NEAR(outcome_of(ramp).z[0] / (16 - 2 * std::sin(8)), 1, 1e-4);
}

TEST(StepChoice, SaysWhenChaosOrRoundOffPutsTheToleranceOutOfReach) {
  const auto ueda = make_integrator({"p^2/2 + x^4/4 + 0.05*u - 7.5*x*cos(t)", {}, {3, 0, 4}});
  const std::string plan = description(ueda);
  const Chosen chaotic(ueda, 600, 1e-4);
  EXPECT_TRUE(failed_with(chaotic.status, CONTACT_ERROR_TOLERANCE, {"out of reach", "chaos"}));
  EXPECT_GT(chaotic.error, 1e-2);
  EXPECT_EQ(description(ueda), plan);
  ok(Chosen(ueda, 60, 1e-4).status);

  const auto well = make_integrator(reference_case("double_well_long").problem);
  for (const double tolerance : {5e-16, 1e-30}) {
    const Chosen rounded(well, 20, tolerance);
    EXPECT_TRUE(failed_with(rounded.status, CONTACT_ERROR_TOLERANCE, {"round-off alone"}));
    EXPECT_LT(rounded.error, 1e-13);
  }
  EXPECT_TRUE(failed_with(Chosen(well, 20, 1e-10, "max_steps=5").status, CONTACT_ERROR_TOLERANCE, {"max_steps=5"}));
}

TEST(StepChoice, ReportsASolutionThatEndsOnTheWay) {
  EXPECT_TRUE(failed_with(Chosen(make_integrator({"p^2/2 + x^2/2 - u^2", {}, {0, 1, 0}}), 3, 1e-6).status,
                          CONTACT_ERROR_BLOW_UP, {"from t = 0.99"}));
  EXPECT_EQ(Chosen(make_integrator({"p^2/2 + sqrt(x)", {}, {-1, 0, 0}}), 3, 1e-6).status, CONTACT_ERROR_NOT_FINITE);
}

TEST(StepChoice, RefusesBadInputAndCanBeCancelled) {
  const auto integrator = make_integrator(reference_case("double_well").problem);
  for (const double tolerance : {0.0, -1e-3, 1.0, double{NAN}}) {
    EXPECT_TRUE(failed_with(Chosen(integrator, 1, tolerance).status, CONTACT_ERROR_ARGUMENT, {"tolerance"}));
  }
  EXPECT_TRUE(failed_with(Chosen(integrator, INFINITY, 1e-3).status, CONTACT_ERROR_ARGUMENT, {"end time"}));
  ok(contact_integrator_advance(integrator.get(), 0, Chosen(integrator, 0, 1e-3).h));
  ok(contact_integrator_set_progress(
      integrator.get(), [](void*, double, double) -> contact_status { return 1; }, nullptr, "every=3"));
  EXPECT_EQ(Chosen(integrator, 100, 1e-9).status, CONTACT_ERROR_CANCELLED);
}

}  // namespace
}  // namespace contact::testing
