// What is special to the quadratic flow: long steps, bad scales, and a matrix exponential among the coefficients.
#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

TEST(QuadraticFlow, TakesAReferenceCaseInOneStep) {
  const auto [problem, t1, end] = reference_case("damped_oscillator");
  EXPECT_LT(distance(integrate(problem, t1, 1), end), 1e-15);
}

TEST(QuadraticFlow, KeepsItsDigitsAtAnyScaleAndFarFromTheOrigin) {
  const Outcome far = integrate({"p^2/2 + (x-1e6)^2/2", {}, {1e6 + 1, 0, 0}}, 1000, 1);
  EXPECT_LT(distance(far, {{1e6 + std::cos(1000), -std::sin(2000) / 4, -std::sin(1000)}}), 1e-12);
  const Outcome tiny = integrate({"p^2/(2*m) + m*x^2/2", {{"m", 1e-30}}, {1, 0, 0}}, 1, 1);
  EXPECT_LT(
      distance({{tiny.z[0], tiny.z[1] * 1e30, tiny.z[2] * 1e30}}, {{std::cos(1), -std::sin(2) / 4, -std::sin(1)}}),
      1e-14);
  EXPECT_NEAR(integrate({"p^2/2 + x^2/2 + 1e8*u", {}, {1, 0, 0}}, 1e8, 1).z[0], std::exp(-1), 1e-14);
}

// x settles at 1, and p grows as e^t.
TEST(QuadraticFlow, OfAProlongedHamiltonianKeepsPOutOfU) {
  EXPECT_NEAR(integrate({"p - x*p + x", {}, {0, 0, 2}}, 50, 1).z[1], -49, 1e-13);
  EXPECT_NEAR(integrate({"p - x*p + x^2", {}, {0, 0, 2}}, 50, 1).z[1], -48.5, 1e-13);
}

TEST(QuadraticFlow, FailsAStepSoLongThatItWouldNotBeContact) {
  const auto integrator = make_integrator({"p^2/2 + x^2/2", {}, {1, 0, 0}});
  for (const double h : {1e12, 1e300}) {
    EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), h, 1), CONTACT_ERROR_NOT_FINITE, {"smaller h"}));
  }
  ok(contact_integrator_step(integrator.get(), 1e5, 1));
  EXPECT_NEAR(outcome_of(integrator).z[0], std::cos(1e5), 1e-10);
}

// The exponential is then in the table of each member, in that of each time, or in the kernel itself.
TEST(QuadraticFlow, TakesCoefficientsThatVaryByMemberAndWithTime) {
  constexpr std::size_t kCount = 70;
  for (const char* formula : {"p^2/2 + k*x^2/2 + x*p/3 + u/5", "p^2/2 + (k+cos(t))*x^2/2 + t*x + u/5"}) {
    for (const std::string& backend : backends()) {
      Problem problem{formula, {{"k", 0}}, {1, 0.2, -0.4}};
      const auto integrator = make_integrator(problem, "split=given " + backend);
      ASSERT_NE(description(integrator).find("1. quadratic"), std::string::npos);
      const auto shared = make_ensemble(integrator, {problem.z0});
      const auto ensemble = make_ensemble(integrator, std::vector(kCount, problem.z0));
      State values;
      for (std::size_t i = 0; i < kCount; ++i) values.push_back((static_cast<double>(i) - 9) / 20);
      ok(contact_ensemble_set_parameter(ensemble.get(), "k", values.data(), kCount));
      ok(contact_ensemble_step(shared.get(), 0.05, 20));
      ok(contact_ensemble_step(ensemble.get(), 0.05, 20));
      const std::vector<Outcome> outcomes = outcomes_of(ensemble, kCount);
      EXPECT_EQ(outcomes[9], outcomes_of(shared, 1)[0]) << formula << backend;
      for (const std::size_t member : {0U, 9U, 69U}) {
        problem.parameters["k"] = values[member];
        EXPECT_LT(distance(outcomes[member], solution(problem, 1)), 1e-11) << formula << backend;
      }
    }
  }
}

}  // namespace
}  // namespace contact::testing
