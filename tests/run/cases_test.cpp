// The reference cases, through the C interface.
#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

class SolvableCase : public ::testing::TestWithParam<std::string> {};

TEST_P(SolvableCase, ConvergesOnEveryBackEnd) {
  const auto [problem, t1, end] = reference_case(GetParam());
  for (const std::string& backend : backends()) {
    for (const auto run : {integrate, integrate_member}) {
      const Outcome outcome = run(problem, t1, 2000, backend);
      EXPECT_LT(distance(outcome, end), 1e-11) << backend;
      EXPECT_EQ(outcome.sign, end.sign) << backend;
      EXPECT_EQ(outcome.poles, end.poles) << backend;
    }
  }
}

TEST_P(SolvableCase, ShowsSecondOrderUnderStrang) {
  const auto [problem, t1, end] = reference_case(GetParam());
  const double coarse = distance(integrate(problem, t1, 4000, "order=2"), end);
  EXPECT_NEAR(std::log2(coarse / distance(integrate(problem, t1, 8000, "order=2"), end)), 2, 0.05);
}

INSTANTIATE_TEST_SUITE_P(Reference, SolvableCase,
                         ::testing::Values("damped_oscillator", "double_well", "double_well_sigma0", "double_well_long",
                                           "van_der_pol_before_pole", "van_der_pol_one_pole", "van_der_pol_many_poles",
                                           "forced_oscillator", "heavy_mass", "quadratic_action", "relativistic",
                                           "kepler_periodic_drag"),
                         [](const auto& test) { return test.param; });

TEST(OtherCases, AreRefused) {
  for (const char* name :
       {"magnetic", "nonseparable_strict", "affine_2d", "polynomial_mixed_2d", "smooth_coefficient", "generic"}) {
    const Problem problem = reference_case(name).problem;
    contact_integrator* integrator = nullptr;
    EXPECT_TRUE(
        failed_with(contact_integrator_create(make_hamiltonian({problem.formula}, problem.n()).get(), "", &integrator),
                    CONTACT_ERROR_UNSUPPORTED, {"the term \""}))
        << name;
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
