// What the force-gradient schemes add to the tests of every scheme: mass matrices, units, and where they are not taken.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/handles.hpp"
#include "support/numeric.hpp"
#include "support/quadruple.hpp"

namespace contact::testing {
namespace {

const State kPlaneStart{0.6, -0.3, 0.4, 0.7, 0.2};
const std::string kForcedPotential = "x1^2*x2^2 - 2*cos(x1 - x2) + exp(x2*cos(t)/2)";

class ForceGradient : public ::testing::TestWithParam<int> {
 protected:
  std::string option_ = fmt::format("scheme=force_gradient{}", GetParam());
};

// The rate at which the results change as the steps are doubled. Their limit must be the solution.
TEST_P(ForceGradient, KeepsItsOrderAndIsContactWithAnyMassMatrix) {
  for (const std::string drift : {"(p1^2 + p2^2)/4 + u/8", "p1^2 + p1*p2/4 + p2^2/2 + p1 + u/8"}) {
    const Problem problem{fmt::format("{} + {}", drift, kForcedPotential), {}, kPlaneStart};
    const Plan plan = plan_of({problem.formula}, 2, option_);
    const auto end = [&](int steps) { return run_in_quadruple(plan, problem.z0, 4, steps); };
    const std::array ends{end(16), end(32), end(64)};
    std::array<double, 2> changes{};
    for (std::size_t i = 0; i < problem.z0.size(); ++i) {
      for (std::size_t k = 0; k < 2; ++k) {
        changes[k] = std::hypot(changes[k], static_cast<double>(ends[k][i] - ends[k + 1][i]));
      }
    }
    EXPECT_NEAR(std::log2(changes[0] / changes[1]), GetParam(), 0.3) << drift;
    EXPECT_LT(distance(integrate(problem, 4, 128, option_), solution(problem, 4)), 1e-13) << drift;
    EXPECT_LT(contact_defect(plan, problem, 0.9), 1e-14) << drift;
  }
}

// The drift is a quadratic flow. The errors include that of the conformal factor.
TEST_P(ForceGradient, KeepsItsOrderAndIsContactInAMagneticField) {
  const std::vector<std::string> pieces{"(p1 - x2)^2/m + p2^2/2 + x1^2 + u/5", kForcedPotential};
  const Problem problem{pieces[0] + " + " + pieces[1], {{"m", 1.5}}, kPlaneStart};
  const std::string options = option_ + " split=given";
  const auto integrator = make_integrator(problem, options, pieces);
  const Outcome exact = solution(problem, 6);
  const auto error = [&](int steps) { return distance(restarted(integrator, problem, 6, steps), exact); };
  EXPECT_GT(std::log2(error(24) / error(48)), GetParam() - 0.3);
  EXPECT_LT(contact_defect(plan_of(pieces, 2, options), problem, 0.9), 1e-14);
}

// Atoms that repel as r⁻¹², in their own units and in units that differ from those by powers of two, much as SI does.
TEST_P(ForceGradient, GivesTheSameRunInUnitsWhereTheSquareOfACoefficientUnderflows) {
  const auto run = [&](const std::string& formula, State z, double length, double mass, double time) {
    const double energy = mass * length * length / (time * time);
    const std::size_t n = z.size() / 2;
    State units(n, length);
    units.push_back(energy * time);
    units.resize(z.size(), mass * length / time);
    for (std::size_t i = 0; i < z.size(); ++i) z[i] *= units[i];
    z = integrate({formula, {{"m", mass}, {"a", energy * std::pow(length, 12)}}, z}, time, 20, option_).z;
    for (std::size_t i = 0; i < z.size(); ++i) z[i] /= units[i];
    return Outcome{z};
  };
  for (const auto& [formula, z] : {std::pair{"p^2/(2*m) + a/x^12", State{1.5, 0, -1}},
                                   {"(p1^2 + p2^2)/(2*m) + a/(x1^2 + x2^2)^6", State{1.5, 0.3, 0, -1, 0}}}) {
    EXPECT_LT(distance(run(formula, z, 0x1p-40, 0x1p-85, 0x1p-45), run(formula, z, 1, 1, 1)), 1e-14) << formula;
  }
}

TEST_P(ForceGradient, GivesEachMemberItsOwnMass) {
  const Problem problem{"p^2/(2*m) - cos(x) + u/5", {{"m", 1}}, {1, 0, 0.5}};
  const State masses{0.5, 2};
  const auto ensemble = make_ensemble(make_integrator(problem, option_), {problem.z0, problem.z0});
  ok(contact_ensemble_set_parameter(ensemble.get(), "m", masses.data(), 2));
  ok(contact_ensemble_step(ensemble.get(), 0.5, 8));
  for (std::size_t member = 0; member < 2; ++member) {
    const Outcome alone = integrate({problem.formula, {{"m", masses[member]}}, problem.z0}, 4, 8, option_);
    EXPECT_LT(distance(outcomes_of(ensemble, 2)[member], alone), 1e-13);
  }
}

TEST_P(ForceGradient, NeedsTheSumsWrittenOut) {
  const std::string chain = "sum(i=1:n, p[i]^2/2 + x[i]^4)";
  EXPECT_TRUE(throws([&] { plan_of({chain}, 20, option_ + " sums=loop"); }, CONTACT_ERROR_OPTION, {"second deriv"}));
  EXPECT_FALSE(plan_of({chain}, 3000, option_).loops);
  const Plan unnamed = plan_of({chain}, 3000, fmt::format("order={}", GetParam()));
  EXPECT_TRUE(unnamed.loops && unnamed.scheme->gradients.empty());
}

INSTANTIATE_TEST_SUITE_P(Schemes, ForceGradient, ::testing::Values(6, 8));

// At each of these starts the force has a value, and its derivative as a formula has none.
TEST(Schemes, TakeNoForceGradientByDefaultWhereThatWouldFail) {
  for (const auto& [potential, x] : {std::pair{"x^1.5", 0.0}, {"1/(1 + exp(x))", 400.0}, {"log(cosh(x))", 400.0}}) {
    const Problem problem{std::string("p^2/2 + ") + potential, {}, {x, 0, 0}};
    EXPECT_TRUE(plan_of({problem.formula}).scheme->gradients.empty()) << potential;
    EXPECT_TRUE(std::isfinite(integrate(problem, 1, 4, "").z[2])) << potential;
  }
}

TEST(Schemes, WithAForceGradientAreMoreAccurateThanThoseWithoutInFewerStages) {
  const Problem problem{"p^2/2 + (1 - exp(-x))^2 + u/100", {}, {0.7, 0, 0}};
  const Outcome exact = solution(problem, 30);
  const auto error = [&](const char* options) { return distance(integrate(problem, 30, 60, options), exact); };
  EXPECT_LT(error("scheme=force_gradient6"), error("scheme=blanes_moan_srkn14a"));
  EXPECT_LT(error("scheme=force_gradient8"), error("scheme=bce_a19"));
}

}  // namespace
}  // namespace contact::testing
