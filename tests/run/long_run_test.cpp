// 1e8 steps, over which a bias of one rounding a step would show.
#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"
#include "support/process.hpp"

namespace contact::testing {
namespace {

class LongRun : public ::testing::Test {
 protected:
  static constexpr std::int64_t kSteps = 100'000'000;
  static constexpr double kH = 0.1;

  void SetUp() override {
    if (backends().size() == 1 || is_instrumented()) GTEST_SKIP() << "it takes minutes in this build";
  }

  // The largest change of the formula, at a thousand times.
  static double wandering(const std::string& options, const std::string& formula, double h = kH) {
    const auto integrator = make_integrator({"p^2/2 + x^2/2", {}, {1, 0, 0}}, options);
    double start = 0;
    ok(contact_integrator_evaluate(integrator.get(), formula.c_str(), &start, 1));
    double most = 0;
    for (int i = 0; i < 1000; ++i) {
      double now = 0;
      ok(contact_integrator_step(integrator.get(), h, kSteps / 1000));
      ok(contact_integrator_evaluate(integrator.get(), formula.c_str(), &now, 1));
      most = larger(most, std::abs(now - start));
    }
    return most;
  }
};

// Drift, kick, drift keeps this energy exactly, which is within h²/8 of H. Its roundings add up as a random walk.
TEST_F(LongRun, ASplittingKeepsItsModifiedEnergy) {
  EXPECT_LT(wandering("scheme=strang", "(p^2*(1 - 0.0937182736^2/4) + x^2)/2", 0.0937182736),
            10 * std::sqrt(kSteps) * 1e-16);
}

// With h = 1/10, every tenth product is all but a tie, and those all round one way.
TEST_F(LongRun, ADecimalStepHasABiasFarBelowARounding) {
  EXPECT_LT(wandering("scheme=strang", "(p^2*(1 - 0.1^2/4) + x^2)/2"), kSteps * kH * kH * 1.2e-16);
}

// Its matrix is rounded once, and errs in the same way at each step: by less than h² of a rounding.
TEST_F(LongRun, TheExactFlowKeepsTheEnergy) { EXPECT_LT(wandering("", "H"), kSteps * kH * kH * 1.2e-16); }

TEST_F(LongRun, VariableStepsKeepTheEnergyOfAnEccentricOrbit) {
  const Problem orbit{"(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2)", {}, {1.9, 0, 0, 0, std::sqrt(0.1 / 1.9)}};
  const auto integrator = make_integrator(orbit, "tolerance=1e-16");
  const double t_end = 2e5 * std::acos(-1.0);
  State times;
  for (int i = 0; i <= 997; ++i) times.push_back(t_end * i / 997);
  State energies(times.size());
  ok(contact_integrator_sample(integrator.get(), t_end, 0, times.data(), length_of(times), "H", energies.data(),
                               length_of(energies)));
  for (const double energy : energies) ASSERT_NEAR(energy / energies.front(), 1, 2e-11);
}

TEST_F(LongRun, TheLogOfTheConformalFactorIsRightLongAfterTheFactorWouldUnderflow) {
  for (const char* formula : {"p^2/2 + x^2/2 + 0.3*u", "p^2/2 + x^2/2 + 0.3*u*(1 + x^2)"}) {
    const auto integrator = make_integrator({formula, {}, {1e-9, 0, 0}}, "order=2");
    ok(contact_integrator_step(integrator.get(), kH, kSteps));
    EXPECT_NEAR(outcome_of(integrator).log_factor / -3e6, 1, 1e-12) << formula;
  }
}

}  // namespace
}  // namespace contact::testing
