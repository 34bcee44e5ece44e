// Jacobians and Lyapunov exponents of ensembles, and the exponents of the physical variables.
#include <gtest/gtest.h>

#include <cmath>

#include "run/members/studies.hpp"

namespace contact::testing {
namespace {

// The exponents of one trajectory, and then those of a member of an ensemble.
std::vector<State> both_exponents(const Problem& problem, const Way& way, const std::string& tracking, double t_end) {
  const auto integrator = make_integrator(problem, way.options);
  ok(contact_integrator_track(integrator.get(), "lyapunov", tracking.c_str()));
  const auto ensemble = make_ensemble(integrator, {problem.z0});
  ok(contact_integrator_advance(integrator.get(), t_end, way.h));
  ok(contact_ensemble_advance(ensemble.get(), t_end, way.h));
  State exponents(size_of(integrator, "exponents"));
  ok(contact_integrator_get_lyapunov(integrator.get(), exponents.data(), length_of(exponents)));
  return {exponents, exponents_of(ensemble)};
}

void expect_exponents(const Problem& problem, const Way& way, const std::string& tracking, double t_end,
                      const State& expected, double tolerance) {
  SCOPED_TRACE(problem.formula + " " + way.options + " " + tracking);
  for (const State& exponents : both_exponents(problem, way, tracking, t_end)) {
    ASSERT_EQ(exponents.size(), expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) EXPECT_NEAR(exponents[i], expected[i], tolerance) << i;
  }
}

// x = cos(ωt) with ω² = k, from the Jacobian's entries 1 and 10.
TEST(MemberJacobians, AreGivenAtTheSamplesAndAtTheEnd) {
  for (const auto& [options, h] : kWays) {
    SCOPED_TRACE(options);
    const auto integrator = make_integrator({"p^2/2 + k*x^2/2 + a*x^4", {{"k", 1}, {"a", 0}}, {1, 0, 0}}, options);
    ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=k"));
    const auto ensemble = make_ensemble(integrator, std::vector<State>(3, {1, 0, 0}));
    const State k{1, 2, 4};
    ok(contact_ensemble_set_parameter(ensemble.get(), "k", k.data(), 3));
    const State times{0, 0.777, 4};
    State values(18);
    State own(6);
    const char* formulas = "jacobian[1]; 2*jacobian[10]";
    ok(contact_ensemble_sample(ensemble.get(), 4, h, times.data(), 3, formulas, values.data(), 18));
    ok(contact_integrator_sample(integrator.get(), 4, h, times.data(), 3, formulas, own.data(), 6));
    State jacobians(36);
    ok(contact_ensemble_get_jacobians(ensemble.get(), jacobians.data(), 36));
    for (std::size_t j = 0; j < 3; ++j) {
      const double omega = std::sqrt(k[j]);
      for (std::size_t i = 0; i < 3; ++i) {
        EXPECT_NEAR(values[6 * i + 2 * j], std::cos(omega * times[i]), 1e-8);
        EXPECT_NEAR(values[6 * i + 2 * j + 1], -times[i] * std::sin(omega * times[i]) / omega, 1e-8);
      }
      EXPECT_NEAR(own[2 * j + 1], -times[j] * std::sin(times[j]), 1e-8);
      EXPECT_NEAR(jacobians[12 * j + 6], std::sin(4 * omega) / omega, 1e-8);
    }
  }
}

// A kernel carries the columns beside the state. The reference takes central differences of plain runs.
TEST(MemberJacobians, AreTheDifferencesOfRunsForEveryKindOfHamiltonian) {
  for (const char* formula :
       {"p^2/2 - cos(x) + a*u - x*cos(t)", "p^2/2 + x^4/4 + a*cos(t)*u", "p*u - a*(1 - x^2)*u + x",
        "exp((p^2 + x^2)/4)*cosh(a*u)", "p^2/2 + a*abs(x - 0.6) + x^2"}) {
    const Problem problem{formula, {{"a", 0.3}}, {0.5, 0.2, 0.8}};
    const auto plain = make_integrator(problem, "tolerance=auto");
    State expected;
    for (std::size_t k = 0; k < 4; ++k) {
      const auto end = [&](double nudge) {
        State z = problem.z0;
        if (k < 3) z[k] += nudge;
        ok(contact_integrator_set_parameter(plain.get(), "a", k < 3 ? 0.3 : 0.3 + nudge));
        ok(contact_integrator_set_state(plain.get(), 0, z.data(), 3));
        ok(contact_integrator_advance(plain.get(), 0.5, 0));
        return outcome_of(plain).z;
      };
      const State above = end(1e-5);
      const State below = end(-1e-5);
      for (std::size_t i = 0; i < 3; ++i) expected.push_back((above[i] - below[i]) / 2e-5);
    }
    for (const auto& [options, h] : {Way{"", 0.01}, Way{"order=12 backend=interpreter", 0.1}, kWays[2]}) {
      if (h > 0 && problem.formula.find("abs") != std::string::npos) continue;  // a kink costs a fixed step its order
      SCOPED_TRACE(problem.formula + " " + options);
      const auto integrator = make_integrator(problem, options);
      ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=a"));
      const auto ensemble = make_ensemble(integrator, {problem.z0});
      ok(contact_ensemble_advance(ensemble.get(), 0.5, h));
      State jacobian(12);
      ok(contact_ensemble_get_jacobians(ensemble.get(), jacobian.data(), 12));
      for (std::size_t i = 0; i < jacobian.size(); ++i) EXPECT_NEAR(jacobian[i], expected[i], 1e-7) << i;
    }
  }
}

TEST(MemberJacobians, ThatOverflowFailOnlyTheirMember) {
  const auto integrator = make_integrator({"p^2/2 + k*x^2/2", {{"k", 1}}, {0, 0, 0}});
  ok(contact_integrator_track(integrator.get(), "jacobian", ""));
  const auto ensemble = make_ensemble(integrator, {{0, 0, 0}, {0, 0, 0}});
  const State k{1, -1};
  ok(contact_ensemble_set_parameter(ensemble.get(), "k", k.data(), 2));
  EXPECT_TRUE(failed_with(contact_ensemble_advance(ensemble.get(), 1000, 1), CONTACT_ERROR_MEMBERS_FAILED,
                          {"Member 1", "lyapunov"}));
  EXPECT_EQ(statuses_of(ensemble), (std::vector<contact_status>{CONTACT_OK, CONTACT_ERROR_NOT_FINITE}));
  EXPECT_NEAR(times_of(ensemble)[1], 710, 1);
}

// The published values are 0.9056, 0 and −14.5723. Their sum is the divergence −41/3.
TEST(PhysicalExponents, OfLorenzLeaveOutThoseOfTheMomenta) {
  const Problem lorenz{"p1*10*(x2 - x1) + p2*(x1*(28 - u) - x2) - (x1*x2 - 8*u/3)", {}, {1, 1, 1, 0, 0}};
  for (const Way& way : {Way{"", 0.01}, Way{"tolerance=1e-10", 0}}) {
    for (const State& exponents : both_exponents(lorenz, way, "variables=physical after=20.005", 600)) {
      ASSERT_EQ(exponents.size(), 3U);
      EXPECT_NEAR(exponents[0], 0.9056, 0.03);
      EXPECT_NEAR(exponents[1], 0, 0.01);
      EXPECT_NEAR(exponents[0] + exponents[1] + exponents[2], -41.0 / 3, 1e-6);
    }
  }
  const Problem in_x{"p1*10*(x2 - x1) + p2*(x1*(28 - x3) - x2) + p3*(x1*x2 - 8*x3/3)", {}, {1, 1, 1, 0, 0, 0, 0}};
  expect_exponents(in_x, {"", 0.01}, "count=1", 100, {14.57}, 0.2);
  expect_exponents(in_x, {"", 0.01}, "variables=physical count=1 after=20", 600, {0.9056}, 0.03);
}

// At the bottom of a well the state soon stops changing, and the steps must still follow the variations. The rates
// solve λ² + γλ + 2 = 0.
TEST(PhysicalExponents, AtAFixedPointAreItsRates) {
  for (const Way& way : {kWays[0], kWays[1], kWays[2], kWays[3]}) {
    for (const double x : {1.0, 0.5}) {
      expect_exponents({"p^2/2 - x^2/2 + x^4/4 + 3*u", {}, {x, 0, 0}}, way, "variables=physical after=50", 100,
                       {-1, -2}, 1e-7);
    }
  }
}

// An ion in a trap, beside a heavy mass that is damped more strongly. The units of x and p differ by 1e19.
TEST(PhysicalExponents, DoNotDependOnTheUnits) {
  const Problem ion{
      "p^2/(2*m) + m*w^2*x^2/2 + a*x^4 + g*u", {{"m", 1e-25}, {"w", 1e6}, {"a", 1e-3}, {"g", 2e4}}, {1e-6, 0, 0}};
  const Problem pair{"p1^2/2e-25 + 1e-13*x1^2/2 + a*x1^4 + p2^2/2 - 1e9*x2^2/2 + 2e4*u", {{"a", 1e-3}}, State(5)};
  const double rate = -1e4 + std::sqrt(1e8 + 1e9);
  for (const Way& way : {Way{"", 2e-7}, Way{"tolerance=auto", 0}}) {
    expect_exponents(ion, way, "variables=physical", 1e-2, {-1e4, -1e4}, 200);
    expect_exponents(pair, way, "variables=physical count=1", 1e-2, {rate}, 500);
  }
}

TEST(PhysicalExponents, AreAllIfUActsBack) {
  const auto count = [](const Problem& problem, const char* options) {
    const auto integrator = make_integrator(problem, options);
    ok(contact_integrator_track(integrator.get(), "lyapunov", "variables=physical"));
    return size_of(integrator, "exponents");
  };
  EXPECT_EQ(count({"p^2/2 + x^2/2 + u^2/2", {}, State(3)}, ""), 3U);
  EXPECT_EQ(count({"p^2/2 + x^2/2 + x*u", {}, State(3)}, ""), 3U);
  EXPECT_EQ(count({"p^2/2 + x^2/2 + cos(t)*u", {}, State(3)}, ""), 2U);
  EXPECT_EQ(count({"sum(i=1:n, p[i]^2/2 + x[i]^4) + u", {}, State(41)}, "sums=loop"), 40U);
  EXPECT_EQ(count({"sum(i=1:n, p[i]^2/2 + x[i]^4) + u^2", {}, State(41)}, "sums=loop"), 41U);
  EXPECT_EQ(count({"sum(i=1:n, p[i]^2/2 + x[i]^4*u)", {}, State(41)}, "sums=loop"), 41U);
}

TEST(Exponents, AreRefusedOrNaNUntilSomethingIsSummed) {
  const auto integrator = make_integrator({"p^2/2 + x^4", {}, {1, 0, 0}});
  const auto track = [&](const char* kind, const char* options) {
    return contact_integrator_track(integrator.get(), kind, options);
  };
  double value = 0;
  EXPECT_TRUE(failed_with(track("lyapunov", "variables=physical count=3"), CONTACT_ERROR_OPTION, {"2 exponents"}));
  EXPECT_TRUE(failed_with(track("jacobian", "count=1"), CONTACT_ERROR_OPTION, {"lyapunov"}));
  EXPECT_TRUE(failed_with(contact_integrator_evaluate(integrator.get(), "lyapunov[1]", &value, 1),
                          CONTACT_ERROR_NO_STATE, {"track"}));
  ok(track("lyapunov", "count=1 after=2"));
  EXPECT_TRUE(failed_with(contact_integrator_evaluate(integrator.get(), "lyapunov[2]", &value, 1),
                          CONTACT_ERROR_FORMULA, {"beyond"}));
  const auto ensemble = make_ensemble(integrator, {{1, 0, 0}});
  ok(contact_integrator_advance(integrator.get(), 2, 0.1));
  ok(contact_ensemble_advance(ensemble.get(), 2, 0.1));
  EXPECT_TRUE(
      failed_with(contact_integrator_get_lyapunov(integrator.get(), &value, 1), CONTACT_ERROR_NO_STATE, {"after=2"}));
  EXPECT_TRUE(std::isnan(exponents_of(ensemble)[0]));
  EXPECT_TRUE(
      failed_with(contact_ensemble_get_jacobians(ensemble.get(), &value, 1), CONTACT_ERROR_NO_STATE, {"jacobian"}));
}

}  // namespace
}  // namespace contact::testing
