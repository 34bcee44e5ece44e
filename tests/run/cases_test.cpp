// The reference cases, through the C interface.
#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

void expect_match(const ReferenceCase& reference, std::int64_t steps) {
  for (const std::string& backend : backends()) {
    for (const auto run : {integrate, integrate_member}) {
      const Outcome outcome = run(reference.problem, reference.t1, steps, backend);
      EXPECT_LT(distance(outcome, reference.end), 1e-11) << backend;
      EXPECT_EQ(outcome.sign, reference.end.sign) << backend;
      EXPECT_EQ(outcome.poles, reference.end.poles) << backend;
    }
  }
}

class EveryCase : public ::testing::TestWithParam<std::string> {};

TEST_P(EveryCase, ConvergesOnEveryBackEnd) { expect_match(reference_case(GetParam()), 2000); }

TEST_P(EveryCase, ShowsSecondOrderUnderStrang) {
  const auto [problem, t1, end] = reference_case(GetParam());
  const double coarse = distance(integrate(problem, t1, 4000, "scheme=strang"), end);
  EXPECT_NEAR(std::log2(coarse / distance(integrate(problem, t1, 8000, "scheme=strang"), end)), 2, 0.05);
}

// The distance includes the conformal factor. The step of the damped oscillator is exact.
TEST_P(EveryCase, ShowsTheOrderThatWasAskedFor) {
  const auto [problem, t1, end] = reference_case(GetParam());
  for (const int order : {2, 4, 6}) {
    const auto integrator = make_integrator(problem, "order=" + std::to_string(order));
    if (GetParam() == "damped_oscillator") {
      EXPECT_TRUE(is_exact(integrator, problem, t1, end, 1e-15));
    } else {
      EXPECT_NEAR(observed_order(integrator, problem, t1, end), order, 0.3);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Reference, EveryCase, ::testing::ValuesIn(case_names()),
                         [](const auto& test) { return test.param; });

TEST(Lifts, MatchTheCasesOfTheirClass) {
  const std::vector<std::string> prolonged{"van_der_pol_before_pole", "van_der_pol_one_pole", "van_der_pol_many_poles",
                                           "affine_2d"};
  const std::map<std::string, std::pair<std::int64_t, std::vector<std::string>>> runs{
      {"lift=rk4", {20'000, prolonged}},
      {"lift=adams jacobian=adjoint", {4'000, prolonged}},
      {"lift=dop853 rtol=1e-13 atol=1e-15", {1, prolonged}},
      {"lift=verlet", {200, {"nonseparable_strict"}}},
      {"lift=gauss", {1'000, {"nonseparable_strict", "generic", "van_der_pol_many_poles"}}}};
  for (const auto& [lift, run] : runs) {
    for (const std::string& name : run.second) {
      ReferenceCase lifted = reference_case(name);
      lifted.problem.formula += " | " + lift;
      SCOPED_TRACE(lifted.problem.formula);
      expect_match(lifted, run.first);
    }
  }
}

// The other tests lean on this solver.
TEST(TheTestsOwnSolver, ReproducesTheReferenceCases) {
  for (const char* name : {"double_well", "kepler_periodic_drag", "generic"}) {
    const auto [problem, t1, end] = reference_case(name);
    EXPECT_LT(distance(solution(problem, t1, 100), end), 1e-14) << name;
  }
}

TEST(Poles, CrossedBackwardsAreCountedOff) {
  const auto [problem, t1, end] = reference_case("van_der_pol_one_pole");
  const auto integrator = make_integrator({problem.formula, problem.parameters, end.z, t1});
  ok(contact_integrator_step(integrator.get(), -t1 / 2000, 2000));
  const Outcome back = outcome_of(integrator);
  EXPECT_LT(distance(back, {problem.z0, -end.log_factor}), 1e-9);
  EXPECT_EQ(back.poles, -1);
  EXPECT_EQ(back.sign, -1);
}

// Lane-Emden with m = 3, started from its series: x has its first zero at a published time.
TEST(LaneEmden, VanishesWhereItShould) {
  const double t = 0.02;
  const double x = 1 - t * t / 6 + std::pow(t, 4) / 40 - 19 * std::pow(t, 6) / 5040;
  const double p = -t / 3 + std::pow(t, 3) / 10 - 19 * std::pow(t, 5) / 840;
  const Problem problem{"p^2/2 + x^(m+1)/(m+1) + 2*u/t", {{"m", 3}}, {x, 0, p}, t};
  EXPECT_NEAR(integrate(problem, 6.896848619377, 5000).z[0], 0, 1e-11);
}

}  // namespace
}  // namespace contact::testing
