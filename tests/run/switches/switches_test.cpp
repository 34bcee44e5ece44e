// Kinks and switches, against motions that are known piece by piece.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/numeric.hpp"
#include "support/variable.hpp"

namespace contact::testing {
namespace {

// Collocation in a kernel, a splitting in a kernel, and a splitting under the general control.
const std::vector<std::string> kControls{"order=16 tolerance=auto", "scheme=blanes_moan_srkn14a tolerance=1e-13",
                                         "order=4 tolerance=1e-13"};

contact_status go(const IntegratorHandle& integrator, double t_end, double h = 0) {
  return contact_integrator_advance(integrator.get(), t_end, h);
}

// The period is 8, and x is 0 at t = 2, 6, 10 and so on.
TEST(Kinks, EndAStepAndCostNoAccuracyInAnySpelling) {
  for (const char* well : {"abs(x)", "sqrt(x^2)", "max(x, -x)", "x*sign(x)", "2*x*heaviside(x) - x", "x*(x/abs(x))",
                           "sqrt(4*x^2)/2", "x - 2*min(x, 0)"}) {
    const Problem problem{std::string("p^2/2 + ") + well, {}, {2, 0, 0}};
    const State ends = step_ends(make_integrator(problem, "tolerance=auto"), 80);
    EXPECT_LT(ends.size(), 150U) << well;
    for (double t = 2; t < 80; t += 4) {
      EXPECT_TRUE(std::any_of(ends.begin(), ends.end(), [t](double end) { return std::abs(end - t) < 1e-11; })) << t;
    }
    for (const auto run : {advanced, advanced_member}) {
      EXPECT_LT(distance(run(problem, 80, "tolerance=auto"), {{2, -160.0 / 3, 0}}), 1e-12) << well;
    }
  }
}

// A ball falls from the height 1 onto a spring, with which it makes part of an oscillation.
TEST(Kinks, OfAContactCostNoAccuracyUnderAnyControl) {
  const double omega = 30;
  const double period = 2 * std::sqrt(2.0) + (2 * M_PI - 2 * std::atan(std::sqrt(2.0) * omega)) / omega;
  const Problem ball{"p^2/2 + x + k/2*max(0, -x)^2", {{"k", omega * omega}}, {1, 0, 0}};
  for (const std::string& control : kControls) {
    for (const std::string& backend : backends()) {
      for (const double direction : {1, -1}) {
        const auto run = direction > 0 ? advanced : advanced_member;
        const State z = run(ball, direction * (5 * period + 1), fmt::format("{} {}", control, backend)).z;
        EXPECT_NEAR(z[0], 0.5, 1e-10) << control;
        EXPECT_NEAR(z[2], -direction, 1e-10) << control;
      }
    }
  }
}

// The ball rises into the contact for a small part of a step. That makes it fall back earlier.
TEST(Kinks, ThatAreOnlyGrazedAreSeen) {
  const double depth = 1e-6;
  const double speed = std::sqrt(2 * depth);
  const double since_top = 3 - std::sqrt(2 + 2 * depth) + 2 * speed - 2 * speed / 1000;
  for (const std::string& control : kControls) {
    const Problem ball{"p^2/2 + x + 999*max(0, x - 1)", {}, {0, 0, std::sqrt(2 + 2 * depth)}};
    EXPECT_NEAR(advanced(ball, 3, control).z[2], -since_top, 1e-8) << control;
  }
}

// Each mass hands its velocity on to the next in half an oscillation, during which both move at ½ on average.
TEST(Kinks, InALoopedSumAreFound) {
  constexpr std::size_t kCount = 40;
  const double contact = M_PI / std::sqrt(200.0);
  Problem cradle{"sum(i=1:n, p[i]^2/2) + sum(i=1:n-1, 50*max(0, x[i] - x[i+1] + 1)^2)", {}, State(2 * kCount + 1)};
  for (std::size_t i = 0; i < kCount; ++i) cradle.z0[i] = 1.5 * static_cast<double>(i);
  cradle.z0[kCount + 1] = 1;
  for (const auto run : {advanced, advanced_member}) {
    const State z = run(cradle, 5 * (0.5 + contact / 2) + 0.3, "sums=loop tolerance=1e-13").z;
    EXPECT_NEAR(z[5], 7.5 + 0.3, 1e-10);
    EXPECT_NEAR(z[kCount + 1 + 5], 1, 1e-10);
    EXPECT_NEAR(z[kCount + 1 + 4], 0, 1e-10);
  }
}

TEST(Kinks, DoNotDependOnTheUnits) {
  const Problem problem{"p^2/2 + abs(x - 0.3) + x*heaviside(t - 2.5) + u/10", {}, {1, 0, 0}};
  const Units units{0x1p-40, 0x1p50, 0x1p30};
  const auto end_in = [&problem](const Units& own) { return own.back(advanced(own.of(problem), 10 * own.time)); };
  EXPECT_EQ(end_in(units), end_in({0x1p20, 0x1p-30, 0x1p-10}));
}

TEST(Kinks, AreLeftFromRest) {
  const auto energy = [](const State& z) { return z[2] * z[2] / 2 + std::pow(z[0], 4) / 4 + std::abs(z[0] - 2) / 10; };
  for (const char* kink : {"sqrt((x-2)^2)", "abs(x-2)"}) {
    for (const std::string& control : kControls) {
      const Problem problem{fmt::format("p^2/2 + x^4/4 + {}/10", kink), {}, {2, 0, 0}};
      EXPECT_NEAR(energy(advanced(problem, 1, control).z), 4, 1e-11) << control;
      EXPECT_NEAR(advanced_member(problem, 1e-3, control).z[2], -7.9e-3 * (1 - 2e-6), 1e-13) << control;
    }
  }
  EXPECT_EQ(advanced({"p^2/2 + abs(x - 2) + u", {}, {2, 0, 0}}, 10).z, (State{2, 0, 0}));
}

TEST(Kinks, AreNamedInTheDescription) {
  const Problem problem{"p^2/2 + abs(x - 1)", {}, {0, 0, 0}};
  EXPECT_NE(
      description(make_integrator(problem)).find("kinks: where \"x - 1\" is zero; with a fixed step the order is lost"),
      std::string::npos);
  EXPECT_NE(description(make_integrator(problem, "tolerance=auto")).find("a step ends on each"), std::string::npos);
  EXPECT_EQ(description(make_integrator({"p^2/2 + abs(k)*sqrt(1 + x^2)", {{"k", 1}}, {0, 0, 0}})).find("kinks"),
            std::string::npos);
}

TEST(ASwitchInTime, ActsFromItsVeryTimeAndMayEndACall) {
  const Problem problem{"p^2/2 + x^2/2 - x*(heaviside(t - 2) - heaviside(t - 2.001))", {}, {0, 0, 0}};
  for (const std::string& control : kControls) {
    const auto integrator = make_integrator(problem, control);
    for (const double t : {2.0, 2.001, 10.0}) ok(go(integrator, t));
    for (const Outcome& end : {outcome_of(integrator), advanced_member(problem, 10, control)}) {
      EXPECT_NEAR(end.z[0], std::cos(7.999) - std::cos(8.0), 1e-12) << control;
    }
  }
  EXPECT_NEAR(integrate({"p^2/2 - x*heaviside(t - 2)", {}, {0, 0, 0}}, 4, 999).z[2], 2, 1e-2);
}

// x'' = −x − μ sign(x'), with u for x'. Each half swing takes the time π, and ends 2μ nearer to 0.
const Problem kDryFriction{"p*u + x + mu*sign(u)", {{"mu", 0.1}}, {1.05, 0, 0}};

// At each turn, a variation of u is multiplied by the ratio of the accelerations. So are p and the conformal factor.
TEST(DryFriction, SlidesAndRefractsP) {
  const double t = 2 * M_PI + 0.5;
  const double ratio = (0.75 / 0.95) * (0.55 / 0.75);
  const Outcome exact{{0.1 + 0.55 * std::cos(t), -0.55 * std::sin(t), -std::tan(t)}, std::log(ratio / std::cos(t))};
  for (const char* options : {"tolerance=auto", "order=6 tolerance=1e-13"}) {
    for (const auto run : {advanced, advanced_member}) {
      const Outcome end = run(kDryFriction, t, options);
      for (std::size_t i = 0; i < 3; ++i) EXPECT_NEAR(end.z[i], exact.z[i], 1e-11) << options;
      EXPECT_NEAR(end.log_factor, exact.log_factor, 1e-11) << options;
    }
  }
  for (const auto run : {integrate, integrate_member}) {
    const Outcome end = run(kDryFriction, t, 1000, "");
    for (std::size_t i = 0; i < 3; ++i) EXPECT_NEAR(end.z[i], exact.z[i], 5e-3);
    EXPECT_NEAR(end.log_factor, exact.log_factor, 5e-3);
  }
}

// Smoothing the switch must give nearly the same p.
TEST(DryFriction, IsTheLimitOfASmoothOne) {
  const State start{1.05, 0.2, 0.7};
  const Outcome sharp = advanced({"p*u + x + 0.1*sign(u - x/5 - t/50)", {}, start}, 5);
  EXPECT_LT(distance(sharp, advanced({"p*u + x + 0.1*tanh((u - x/5 - t/50)/1e-7)", {}, start}, 5)), 1e-5);
}

TEST(DryFriction, EndsTheRunWhereItSticks) {
  for (const auto& [options, h] : {std::pair{"tolerance=auto", 0.0}, {"order=4 tolerance=1e-6", 0}, {"", 0.01}}) {
    SCOPED_TRACE(options);
    const auto integrator = make_integrator(kDryFriction, options);
    for (int call = 0; call < 2; ++call) {
      EXPECT_TRUE(failed_with(go(integrator, 100, h), CONTACT_ERROR_TOLERANCE, {"sticks where \"u\" is zero"}));
      EXPECT_NEAR(time_of(integrator), 5 * M_PI, h == 0 ? 1e-4 : 0.1);
    }
    const auto ensemble = make_ensemble(integrator, {{0.05, 0, 0}, {3, 0, 0}});
    EXPECT_TRUE(failed_with(contact_ensemble_advance(ensemble.get(), 4, h), CONTACT_ERROR_MEMBERS_FAILED,
                            {"1 of 2", "from t = ", "sticks"}));
  }
}

TEST(DryFriction, LetsAnEventStopTheRunBeforeItSticks) {
  const auto integrator = make_integrator({kDryFriction.formula, {{"mu", 0.4}}, {1, -1e-3, 0}}, "tolerance=auto");
  add_event(integrator, "u | stop=yes");
  EXPECT_EQ(go(integrator, 100), CONTACT_STOPPED);
  EXPECT_NEAR(time_of(integrator), M_PI - std::atan(1e-3 / 0.6), 1e-12);
}

TEST(AMotionThatComesToRestOnAKink, EndsWithAMessage) {
  for (const char* formula : {"p^2/2 + abs(x) + u", "p^2/2 + sqrt(x^2) + u"}) {
    const auto integrator = make_integrator({formula, {}, {1, 0, 0}}, "tolerance=auto");
    EXPECT_TRUE(failed_with(go(integrator, 1000), CONTACT_ERROR_TOLERANCE, {"sticks where \"x\" is zero"}));
    EXPECT_LT(std::abs(outcome_of(integrator).z[0]), 1e-6);
  }
  for (const std::string& control : kControls) {
    for (const char* formula : {"p^2/2 + abs(x) + x/2", "p^2/2 + abs(x) + x*sin(t)/2"}) {
      const auto integrator = make_integrator({formula, {}, {0, 0, 0}}, control);
      EXPECT_TRUE(failed_with(go(integrator, 10), CONTACT_ERROR_TOLERANCE, {"sticks"})) << control << formula;
    }
  }
}

TEST(Kinks, WithAnInfiniteForceEndTheRun) {
  const auto integrator = make_integrator({"p^2/2 + sqrt(abs(x))", {}, {1, 0, 0}}, "tolerance=auto");
  EXPECT_TRUE(failed_with(go(integrator, 5), CONTACT_ERROR_TOLERANCE, {"force is infinite"}));
  EXPECT_NEAR(time_of(integrator, 3), 4 * std::sqrt(2.0) / 3, 1e-9);
}

TEST(Kinks, OfTheStateMakeThePlannerPreferExactFlows) {
  const auto plan = [](const char* formula) {
    return description(make_integrator({formula, {}, {1, 0, 0}}, "tolerance=auto"));
  };
  EXPECT_NE(plan("p^2/2 + abs(x) + u").find("not collocation"), std::string::npos);
  EXPECT_NE(plan("p^2/2 + x^4*abs(t - 1) + u").find("chose collocation"), std::string::npos);
  EXPECT_NE(plan("cos(x*p) + abs(x) + u").find("chose collocation"), std::string::npos);
}

TEST(AJumpOfH, IsNeverPassedInSilence) {
  const State flying{-1, 0, 1};
  for (const Problem& problem : {Problem{"p^2/2 + heaviside(x)", {}, flying},
                                 {"p^2/2 + 1e-6*(x - 0.3)/sqrt((x - 0.3)^2)", {}, flying},
                                 {"p^2/2 + heaviside(1e-4 - abs(x - 0.0123))", {}, flying},
                                 {"p^2/2 + heaviside(1e-8 - (x - 0.0123)^2)", {}, flying},
                                 {"p^2/2 + heaviside(x^3)", {}, flying},
                                 {"p^2/2 + heaviside(x)", {}, {0, 0, 1}},
                                 {"p^2/2 + x + sign(p)", {}, flying},
                                 {"(p1^2 + p2^2)/2 + atan2(x2, x1)/100", {}, {-1, 1, 0, 0, -1}}}) {
    for (const auto& [options, h] : {std::pair{"tolerance=auto", 0.0}, {"order=4 tolerance=1e-6", 0}, {"", 0.125}}) {
      SCOPED_TRACE(problem.formula + " " + options);
      const auto integrator = make_integrator(problem, options);
      const auto ensemble = make_ensemble(integrator, {problem.z0});
      EXPECT_TRUE(failed_with(go(integrator, 3, h), CONTACT_ERROR_NOT_FINITE, {"H jumps", "not defined"}));
      EXPECT_EQ(go(integrator, 3, h), CONTACT_ERROR_NOT_FINITE);
      EXPECT_TRUE(
          failed_with(contact_ensemble_advance(ensemble.get(), 3, h), CONTACT_ERROR_MEMBERS_FAILED, {"H jumps"}));
    }
  }
  Problem chain{"sum(i=1:n, p[i]^2/2 + heaviside(x[i] - i))", {}, State(21)};
  chain.z0[13] = 1;
  const auto looped = make_integrator(chain, "sums=loop");
  EXPECT_TRUE(failed_with(go(looped, 10, 0.07), CONTACT_ERROR_NOT_FINITE, {"H jumps"}));
  EXPECT_NEAR(time_of(looped, 21), 3, 0.07);
}

TEST(AFunctionThatJumps, DoesNoHarmWhereHIsContinuous) {
  struct Case {
    Problem problem;
    const char* same;
  };
  const State start{-1, 0, 1};
  for (const auto& [problem, same] :
       {Case{{"p^2/2 + heaviside(x)*x^2", {}, start}, "p^2/2 + max(0, x)^2"},
        {{"p^2/2 + heaviside(0.3 - x)*(x - 0.3)^2", {}, start}, "p^2/2 + min(0, x - 0.3)^2"},
        {{"p^2/2 + sign(x)*abs(x)^1.5/9", {}, start}, "p^2/2 + (max(x, 0)^1.5 - max(-x, 0)^1.5)/9"},
        {{"p^2/2 + heaviside(x - 50)", {}, start}, "p^2/2"},
        {{"(p1^2 + p2^2)/2 + cos(atan2(x2, x1))/9", {}, {-1, 1, 0, 0, -1}}, "(p1^2 + p2^2)/2 + x1/hypot(x1, x2)/9"}}) {
    const Outcome exact = advanced({same, {}, problem.z0}, 3);
    EXPECT_LT(distance(advanced(problem, 3), exact), 1e-10) << problem.formula;
    EXPECT_LT(distance(integrate(problem, 3, 1000), exact), 1e-4) << problem.formula;
    EXPECT_LT(distance(integrate_member(problem, 3, 1000), exact), 1e-4) << problem.formula;
  }
}

// From rest at x₀, the run crosses at t₀ = √(2x₀). After that, p = t − 2t₀ and x = t²/2 − 2t₀t + t₀² + x₀.
TEST(TheJacobian, JumpsWithTheForce) {
  for (const std::string& control : kControls) {
    for (const bool stops : {false, true}) {
      // Both positions cross at once, and each has two switches on one surface.
      const auto integrator = make_integrator(
          {"(p1^2 + p2^2)/2 + (abs(x1) + max(x1, -x1))/2 + abs(2*x2)/4 + abs(x2)/2", {}, {2, 2, 0, 0, 0}}, control);
      if (stops) add_event(integrator, "x1 | stop=yes");
      ok(contact_integrator_track(integrator.get(), "jacobian", nullptr));
      if (stops) {
        ASSERT_EQ(go(integrator, 3), CONTACT_STOPPED);
      }
      ok(go(integrator, 3));
      const State jacobian = jacobian_of(integrator);
      for (const std::size_t i : {0U, 1U}) {
        EXPECT_NEAR(jacobian[5 * i + i], 0, 1e-9) << control;
        EXPECT_NEAR(jacobian[5 * i + 3 + i], -1, 1e-9) << control;
        EXPECT_NEAR(jacobian[5 * i + 4 - i], 0, 1e-9) << control;
      }
    }
  }
}

TEST(TheJacobian, KnowsThatAParameterMovesASwitch) {
  const auto integrator = make_integrator({"p^2/2 - 3*x*heaviside(t - a)", {{"a", 1}}, {0, 0, 0}}, "tolerance=auto");
  ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=a"));
  ok(go(integrator, 5));
  const State jacobian = jacobian_of(integrator);
  EXPECT_NEAR(jacobian[9], -12, 1e-11);
  EXPECT_NEAR(jacobian[11], -3, 1e-11);
}

TEST(TheJacobian, IsRefusedWhereItWouldBeWrong) {
  const auto tracking = [](const Problem& problem, const char* options, const char* kind) {
    auto integrator = make_integrator(problem, options);
    ok(contact_integrator_track(integrator.get(), kind, nullptr));
    return integrator;
  };
  const Problem well{"p^2/2 + abs(x)", {}, {2, 0, 0}};
  for (const char* kind : {"jacobian", "lyapunov"}) {
    const auto fixed = tracking(well, "", kind);
    const auto ensemble = make_ensemble(fixed, {well.z0});
    EXPECT_TRUE(failed_with(go(fixed, 3, 0.07), CONTACT_ERROR_UNSUPPORTED, {"force jumps", "tolerance"}));
    EXPECT_TRUE(
        failed_with(contact_ensemble_advance(ensemble.get(), 3, 0.07), CONTACT_ERROR_MEMBERS_FAILED, {"force jumps"}));
    EXPECT_TRUE(failed_with(go(tracking(kDryFriction, "tolerance=auto", kind), 4), CONTACT_ERROR_UNSUPPORTED,
                            {"H jumps there"}));
    ok(go(tracking({"p^2/2 + x + max(0, -x)^2", {}, {1, 0, 0}}, "", kind), 10, 0.07));
  }
}

TEST(TheErrorOfAWholeRun, IsCheckedAcrossSwitches) {
  const double t = 2 * M_PI + 0.5;
  const auto integrator = make_integrator(kDryFriction, "tolerance=1e-6");
  double h = 0;
  double error = 0;
  ok(contact_integrator_choose_step(integrator.get(), t, 1e-11, nullptr, &h, &error));
  ok(go(integrator, t, h));
  EXPECT_NEAR(outcome_of(integrator).z[0], 0.1 + 0.55 * std::cos(t), 1e-11);
}

}  // namespace
}  // namespace contact::testing
