// Lifts where they are hard, and where they must refuse.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "plan/derived/description.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

::testing::AssertionResult piece_refused(const char* formula, const char* options,
                                         const std::vector<std::string>& words) {
  return failed_with(contact_hamiltonian_add_formula(make_hamiltonian({}).get(), formula, options),
                     CONTACT_ERROR_OPTION, words);
}

// On every back end, alone and as a member, and with the state intact.
void expect_failure(const Problem& problem, double h, const std::string& options, contact_status status,
                    const std::string& words) {
  for (const std::string& backend : backends()) {
    SCOPED_TRACE(problem.formula + " " + backend);
    const auto integrator = make_integrator(problem, fmt::format("{} {}", options, backend));
    const auto ensemble = make_ensemble(integrator, {problem.z0});
    EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), h, 1), status, {"step from t = 0", words}));
    EXPECT_EQ(outcome_of(integrator, problem.z0.size()), Outcome{problem.z0});
    EXPECT_TRUE(failed_with(contact_ensemble_step(ensemble.get(), h, 1), CONTACT_ERROR_MEMBERS_FAILED, {words}));
    contact_status of_member = CONTACT_OK;
    ok(contact_ensemble_get_status(ensemble.get(), &of_member, 1));
    EXPECT_EQ(of_member, status);
  }
}

TEST(ALiftOfTheWrongKind, IsRefusedWithTheTermAndALiftThatFits) {
  EXPECT_TRUE(piece_refused("p^2/2 + x^2/2 + g*u", "lift=verlet", {"strict", "\"g*u\"", "use lift=gauss"}));
  EXPECT_TRUE(piece_refused("p*u + x", "lift=symplectic_euler", {"\"p*u\"", "lift=rk4"}));
  EXPECT_TRUE(piece_refused("x + p^2/2", "lift=rk4", {"affine in p", "\"p^2/2\"", "lift=verlet"}));
  EXPECT_TRUE(piece_refused("p*u + u*sin(p)", "lift=dop853", {"\"sin(p)*u\"", "use lift=gauss"}));
}

TEST(ALift, SeesThroughTermsThatCancel) {
  EXPECT_LT(distance(integrate({"(p+x)^2 - p^2 | lift=rk4", {}, {1, 0, 1}}, 1, 8),
                     integrate({"2*p*x + x^2 | lift=rk4", {}, {1, 0, 1}}, 1, 8)),
            1e-15);
}

TEST(ALift, RefusesOptionsThatItWouldIgnore) {
  EXPECT_TRUE(piece_refused("p*x", "lift=rk5", {"symplectic_euler, verlet, gauss, euler, rk4, adams, dop853"}));
  EXPECT_TRUE(piece_refused("p*x", "substeps=2", {"substeps", "lift="}));
  EXPECT_TRUE(piece_refused("p*x", "lift=rk4 rtol=1e-6", {"rtol", "dop853"}));
  EXPECT_TRUE(piece_refused("p*x", "lift=gauss jacobian=adjoint", {"jacobian"}));
  EXPECT_TRUE(piece_refused("p*x", "lift=rk4 substeps=0", {"from 1"}));
  EXPECT_TRUE(piece_refused("p*x", "lift=adams substeps=3", {"from 4"}));
  EXPECT_TRUE(piece_refused("p*x", "lift=dop853 rtol=0", {"rtol", "1e-15"}));
  EXPECT_TRUE(piece_refused("p*x", "lift=dop853 atol=nan", {"atol"}));
  EXPECT_TRUE(throws([] { plan_of({"p*x | lift=rk4"}, 1, "order=6"); }, CONTACT_ERROR_OPTION,
                     {"order=6", "\"x*p\"", "order 4"}));
  EXPECT_NE(describe(plan_of({"p*x | lift=dop853 rtol=1.0d-8"})).find("rtol=1e-08"), std::string::npos);
}

// Euler's step of x' = −x has the derivative 1 − h.
TEST(ASingularJacobian, IsAnErrorAndSoIsOneThatHasFolded) {
  for (const double h : {1.0, 1.5}) {
    expect_failure({"-x*p | lift=euler", {}, {1, 0, 1}}, h, "", CONTACT_ERROR_SINGULAR,
                   "\"-x*p\" has a singular Jacobian");
    expect_failure({"-x5*p5 | lift=euler", {}, State(11, 1)}, h, "", CONTACT_ERROR_SINGULAR, "singular Jacobian");
    expect_failure({"-x*p | lift=gauss", {}, {1, 0, 1}}, 2 * h, "order=2", CONTACT_ERROR_SINGULAR, "singular Jacobian");
  }
  expect_failure({"-(x/3+u/7)*(p*0.9-4.9) | lift=euler", {}, {1, 0, 1}}, 1, "", CONTACT_ERROR_SINGULAR,
                 "singular Jacobian");
}

// x' = x² from 1 reaches infinity at t = 1, and its midpoint rule has no root for h > 1/2.
TEST(ABlowUpOfTheBase, IsAnError) {
  expect_failure({"x^2*p | lift=gauss", {}, {1, 0, 1}}, 0.7, "order=2", CONTACT_ERROR_NO_CONVERGENCE,
                 "\"x^2*p\" did not converge");
  expect_failure({"x^2*p | lift=dop853", {}, {1, 0, 1}}, 2, "", CONTACT_ERROR_BLOW_UP, "\"x^2*p\" blows up");
}

TEST(NoConvergence, IsNoticedAtAnyScale) {
  for (const double scale : {1e-30, 1e-17, 1e20}) {
    expect_failure({"x^2*p/s | lift=gauss", {{"s", scale}}, {scale, 0, scale}}, 0.7, "order=2",
                   CONTACT_ERROR_NO_CONVERGENCE, "converge");
  }
}

TEST(AnAdaptiveLift, GivesUpOnAStepThatIsFarTooLong) {
  expect_failure({"p*u + x | lift=dop853", {}, {1, 0, 0.1}}, 1e6, "", CONTACT_ERROR_NO_CONVERGENCE, "attempts");
}

TEST(AnImplicitLift, SaysSoWhereHIsNotDefined) {
  expect_failure({"log(x)*p^2*u | lift=gauss", {}, {-1, 1, 1}}, 0.1, "", CONTACT_ERROR_NOT_FINITE, "is not finite");
}

TEST(APole, IsABlowUpWhereHIsNotAffineInP) {
  for (const char* lift : {"rk4", "dop853", "gauss"}) {
    const auto integrator =
        make_integrator({"", {}, {0, 1, -9}}, "order=2", {"p^2/1000", fmt::format("p*u | lift={}", lift)});
    EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), 1, 1), CONTACT_ERROR_BLOW_UP, {"\"p*u\""}))
        << lift;
  }
}

// With hω = 100 iteration diverges. A Gauss method keeps a quadratic energy exactly, if it is solved.
TEST(Newton, TakesOverWhereIterationStalls) {
  for (const std::string& backend : backends()) {
    for (const char* order : {"order=2 ", "order=6 ", "order=10 "}) {
      const auto integrator =
          make_integrator({"(p^2 + w^2*x^2)/2 | lift=gauss", {{"w", 1000}}, {1e-3, 0, 0}}, order + backend);
      const auto ensemble = make_ensemble(integrator, std::vector(3, State{1e-3, 0, 0}));
      const State frequencies{1000, 1, 1000};
      ok(contact_ensemble_set_parameter(ensemble.get(), "w", frequencies.data(), 3));
      ok(contact_integrator_step(integrator.get(), 0.1, 20));
      ok(contact_ensemble_step(ensemble.get(), 0.1, 20));
      const std::vector<Outcome> members = outcomes_of(ensemble, 3);
      for (const State& z : {outcome_of(integrator).z, members[0].z}) {
        EXPECT_NEAR(std::hypot(z[2], 1000 * z[0]), 1, 1e-12) << order;
      }
      EXPECT_NEAR(std::hypot(members[1].z[2], members[1].z[0]), 1e-3, 1e-17);
      EXPECT_EQ(members[0], members[2]);
    }
  }
}

TEST(Newton, KeepsANonlinearStepContact) {
  const Problem problem{"p^2/2 + 50*x^2 + x^4 + 0.1*u*p^2 | lift=gauss", {}, {0.1, 0.2, 0.5}};
  const auto integrator = make_integrator(problem, "order=4");
  EXPECT_LT(contact_defect(as_map(integrator, 0, {0.5}), problem.z0), 1e-12);
}

// The state decays into the rounding of H: beside x = π, and where exp(x) − 1 has no digits left.
TEST(AnImplicitLift, ComesToRestWithoutFailing) {
  for (const std::string& backend : backends()) {
    for (const auto& [potential, rest] : ParameterMap{{"cos(x)", std::acos(-1.0)}, {"exp(x) - x - 1", 0}, {"x^2", 0}}) {
      for (const char* order : {"order=2 ", "order=6 "}) {
        const Problem problem{"p^2/2 + u/2 + " + potential + " | lift=gauss", {}, {1, 0, 0}};
        const auto integrator = make_integrator(problem, order + backend);
        std::vector<State> states;
        for (int i = 1; i <= 20; ++i) states.push_back({1 + 0.05 * i, 0, 0});
        const auto ensemble = make_ensemble(integrator, states);
        SCOPED_TRACE(problem.formula + " " + order + backend);
        ok(contact_integrator_step(integrator.get(), 0.7, 5000));
        ok(contact_ensemble_step(ensemble.get(), 0.7, 500));
        EXPECT_NEAR(outcome_of(integrator).z[0], rest, 1e-14);
        EXPECT_NEAR(outcomes_of(ensemble, 20)[7].z[0], rest, 1e-14);
      }
    }
  }
}

TEST(AnImplicitLift, DoesNotDependOnTheUnits) {
  const auto end_with = [](double length, double momentum) {
    const Problem problem{"L*M*((1+(x/L)^2)*sqrt(1+(p/M)^2) + sin(p*u/(L*M^2))) | lift=gauss",
                          {{"L", length}, {"M", momentum}},
                          {0.5 * length, 0.1 * length * momentum, momentum}};
    Outcome end = integrate(problem, 2, 5);
    end.z = {end.z[0] / length, end.z[1] / (length * momentum), end.z[2] / momentum};
    return end;
  };
  EXPECT_LT(distance(end_with(1e-10, 1e-24), end_with(1, 1)), 1e-13);
  EXPECT_LT(distance(end_with(1e11, 1e28), end_with(1, 1)), 1e-13);
}

}  // namespace
}  // namespace contact::testing
