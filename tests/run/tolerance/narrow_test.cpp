// Nothing narrow is stepped over, and a run that cannot go on says why.
#include <gtest/gtest.h>

#include <cmath>

#include "support/variable.hpp"

namespace contact::testing {
namespace {

const double kRootOfPi = std::sqrt(std::acos(-1.0));

// Each has the height 1 and the width w about s = 0, and is given with its area over w.
const ParameterMap kShapes{{"exp(-(S/w)^2)", kRootOfPi},
                           {"exp(-(S/w)^8)", 2 * std::tgamma(1.125)},
                           {"2^(-(S/w)^2)", kRootOfPi / std::sqrt(std::log(2.0))},
                           {"1/(1 + (S/w)^2)^3", 3 * kRootOfPi* kRootOfPi / 8},
                           {"(1 - tanh(S/w)^2)", 2},
                           {"1/cosh(S/w)^2", 2},
                           {"exp(-sqrt(S^2)/w)", 2},
                           {"(sqrt((S + w)^2) + sqrt((S - w)^2) - 2*sqrt(S^2))/(2*w)", 1}};

std::string shape_in(std::string shape, const std::string& argument) {
  for (std::size_t at = shape.find('S'); at != std::string::npos; at = shape.find('S')) shape.replace(at, 1, argument);
  return shape;
}

TEST(APulse, GivesItsWholeImpulse) {
  for (const auto& [shape, area] : kShapes) {
    for (const double w : {1e-2, 1e-5}) {
      for (const double p : {0.0, 1.0}) {
        const Problem problem{"p^2/2 - x/w*" + shape_in(shape, "(t - 23)"), {{"w", w}}, {0, 0, p}};
        EXPECT_NEAR(advanced(problem, 100, "tolerance=1e-6").z[2], p + area, 1e-6) << shape << " " << w;
      }
    }
  }
}

TEST(APulse, ThatIsAHighPowerOfASineComesInEveryPeriod) {
  const double area = kRootOfPi * std::exp(std::lgamma(50'000.5) - std::lgamma(50'001));
  for (const char* pulse : {"cos(t)^100000", "cos(t)^m"}) {
    const Problem problem{std::string("p^2/2 + 0*m - x*") + pulse, {{"m", 1e5}}, {0, 0, 1}, 1};
    EXPECT_NEAR(advanced(problem, 33, "tolerance=1e-6").z[2], 1 + 10 * area, 10 * 1e-6) << pulse;
  }
}

TEST(AThinBarrier, TurnsAParticleBack) {
  for (const auto& [shape, area] : kShapes) {
    for (const char* options : {"tolerance=1e-5", "tolerance=1e-12", "tolerance=1e-6 order=2"}) {
      const State z = advanced({"p^2/2 + " + shape_in(shape, "(x - 30)"), {{"w", 1e-4}}, {0, 0, 1}}, 100, options).z;
      EXPECT_NEAR(z[0], -40, 0.02) << shape << " " << options;
    }
  }
  for (const char* wall : {"1/(1 + exp((30 - x)/1e-4))", "tanh((x - 30)/1e-4)", "atan((x - 30)/1e-4)",
                           "1e-9/(x - 30)^2", "-1e-9/(x - 30)*1e3"}) {
    EXPECT_NEAR(advanced({std::string("p^2/2 + ") + wall, {}, {0, 0, 1}}, 100).z[0], -40, 0.02) << wall;
  }
}

// The masses are equal, so the one that is hit takes over all the momentum.
TEST(AThinBarrier, BetweenTwoTermsOfALongSumIsSeen) {
  State start(41);
  for (std::size_t i = 0; i < 20; ++i) start[i] = 10.0 * static_cast<double>(i);
  start[21] = 1;
  const Problem gas{"sum(i=1:n, p[i]^2/2) + sum(i=1:n-1, exp(-((x[i+1]-x[i])/w)^2))", {{"w", 1e-3}}, start};
  const State z = advanced(gas, 35, "tolerance=1e-10 sums=loop").z;
  EXPECT_NEAR(z[21], 0, 1e-9);
  EXPECT_NEAR(z[24], 1, 1e-9);
}

TEST(ANarrowFeature, IsResolvedByTheFixedStepThatIsChosen) {
  const std::vector<std::pair<Problem, double>> runs{
      {{"p^2/2 - 100*x*exp(-((t - 23)/0.01)^2)", {}, {0, 0, 1}}, 1 + kRootOfPi},
      {{"p^2/2 + exp(-((x - 30)/0.01)^2)", {}, {0, 0, 1}}, -1}};
  for (const auto& [problem, p] : runs) {
    const auto integrator = make_integrator(problem);
    double h = 0;
    double error = 0;
    ok(contact_integrator_choose_step(integrator.get(), 100, 1e-6, nullptr, &h, &error));
    ok(contact_integrator_advance(integrator.get(), 100, h));
    EXPECT_NEAR(outcome_of(integrator).z[2], p, 3e-6) << problem.formula;
  }
}

TEST(AZeroOfADenominatorThatCancels, IsPassed) {
  const double sine_integral = 1.5499312449446741;  // Si(5)
  EXPECT_NEAR(advanced({"p^2/2 - x*sin(t - 5)/(t - 5)", {}, {0, 0, 0}}, 10).z[2], 2 * sine_integral, 1e-12);
  const auto energy = [](const State& z) { return z[2] * z[2] / 2 + (1 - std::cos(z[0])) / (z[0] * z[0]); };
  EXPECT_NEAR(energy(advanced({"p^2/2 + (1 - cos(x))/x^2", {}, {-5, 0, 2}}, 10).z), energy({-5, 0, 2}), 1e-7);
}

// The period is 8, and the force jumps twice in each.
TEST(AKink, CostsNoAccuracy) {
  EXPECT_LT(distance(advanced({"p^2/2 + sqrt(x^2)", {}, {2, 0, 0}}, 80), {{2, -160.0 / 3, 0}}), 1e-10);
}

TEST(AForceThatIsSwitchedOn, ActsFromThatVeryTime) {
  for (const char* sign : {"(t - a)/sqrt((t - a)^2)", "sqrt((t - a)^2)/(t - a)"}) {
    for (const double a : {0.25, 2.0, 2.1}) {
      for (const double x : {0.0, 1.0}) {
        const Problem problem{std::string("p^2/2 + x^2/2 - x*(1 + ") + sign + ")", {{"a", a}}, {x, 0, 0}};
        const double exact = 2 - 2 * std::cos(10 - a) + x * std::cos(10);
        EXPECT_NEAR(advanced(problem, 10, "tolerance=auto").z[0], exact, 1e-12) << sign << " " << a;
      }
    }
  }
  const Problem ramp{"p^2/2 + x^2/2 - x*(t - 2 + sqrt((t - 2)^2))", {}, {0, 0, 0}};
  for (const char* options : {"order=2 tolerance=1e-7", "order=2 tolerance=1e-9", "order=2 tolerance=auto"}) {
    EXPECT_NEAR(advanced(ramp, 10, options).z[0], 16 - 2 * std::sin(8), 1e-3) << options;
  }
  // Here the steps stay very short for a long time, but they grow.
  EXPECT_NEAR(advanced(ramp, 2.001, "order=2 tolerance=1e-13").z[2] / std::pow(2 * std::sin(0.0005), 2), 1, 1e-7);
}

// Both forces have kinks at which the formula is all rounding, and the first of those is at the start.
TEST(AKink, MayBeWhereTheFormulaCancels) {
  const double pi = std::acos(-1.0);
  EXPECT_NEAR(advanced({"p^2/2 - x*acos(cos(t))", {}, {0, 0, 0}}, 10 * pi).z[2], 5 * pi * pi, 1e-11);
  EXPECT_NEAR(advanced({"p^2/2 - x*sqrt(1 - cos(t))", {}, {0, 0, 0}}, 10 * pi).z[2], 20 * std::sqrt(2.0), 1e-11);
}

// The forces in the far contacts rise out of underflow.
TEST(AKink, InEachContactOfNewtonsCradleIsPassed) {
  Problem cradle{"sum(i=1:n, p[i]^2/2) + sum(i=1:n-1, ((sqrt((x[i]-x[i+1])^2) + (x[i]-x[i+1]))/2)^2.5)", {}, State(41)};
  cradle.z0[21] = 1;
  const auto integrator = make_integrator(cradle, "tolerance=1e-12");
  EXPECT_LT(step_ends(integrator, 25).size(), 20'000U);
  EXPECT_LT(distance(outcome_of(integrator, 41), integrate(cradle, 25, 50'000)), 1e-8);
}

TEST(QuadraticDrag, StartsFromRest) {
  const double speed = std::sqrt(9.8 / 0.02);
  const double fall = std::log(std::cosh(9.8 * 5 / speed)) / 0.02;
  for (const char* drag : {"u*sqrt(u^2)", "u*(u^2)^0.5", "u*(u^2)^(m/2)", "u*sqrt(u^2) | lift=gauss"}) {
    const Problem problem{std::string("p*u + 9.8 + 0*m + 0.02*") + drag, {{"m", 1}}, {0, 0, 0}};
    EXPECT_NEAR(advanced(problem, 5).z[0], -fall, 1e-11) << drag;
    EXPECT_NEAR(integrate(problem, 5, 500).z[0], -fall, 1e-7) << drag;
  }
  // Here x2 and x3 are the velocities of a body that falls at an angle.
  const Problem plane{
      "p1*x2 - p2*(5.88 + 0.02*x2*sqrt(x2^2+x3^2)) - p3*(7.84 + 0.02*x3*sqrt(x2^2+x3^2))", {}, State(7)};
  EXPECT_NEAR(advanced(plane, 5).z[0], -0.6 * fall, 1e-11);
  EXPECT_EQ(derived(1, "bracket", "1; u*sqrt(u^2)").front(), "-2*sqrt(u^2)");
}

void expect_dead_end(const Problem& problem, double t, contact_status status, const std::string& cause) {
  SCOPED_TRACE(problem.formula);
  const auto integrator = make_integrator(problem, "tolerance=1e-14");
  EXPECT_TRUE(failed_with(contact_integrator_advance(integrator.get(), 1000, 0), status, {"from t = ", cause}));
  EXPECT_EQ(std::string(contact_last_error()).find("smaller h"), std::string::npos);
  EXPECT_NEAR(time_of(integrator), t, 1e-9 * t);
}

TEST(ADeadEnd, HasItsTimeAndItsCause) {
  const double fall = std::acos(-1.0) / std::sqrt(8.0);
  expect_dead_end({"p^2/2 - 1/x", {}, {1, 0, 0}}, fall, CONTACT_ERROR_BLOW_UP, "singularity of H, where \"x\" is zero");
  expect_dead_end({"p^2/2 - 1/(x - 30)", {}, {31, 0, 0}}, fall, CONTACT_ERROR_BLOW_UP, "singularity");
  expect_dead_end({"p^2/2 + x/(t - 2)", {}, {0, 0, 0}}, 2, CONTACT_ERROR_BLOW_UP, "\"t - 2\" is zero");
  expect_dead_end({"x^2*p", {}, {1, 0, 0}}, 1, CONTACT_ERROR_BLOW_UP, "x grows without bound");
  expect_dead_end({"p^2/2 + sqrt(x)", {}, {1, 0, 0}}, std::sqrt(32.0) / 3, CONTACT_ERROR_NOT_FINITE, "domain");
  expect_dead_end({"p^2/2 + log(x)", {}, {-1, 0, 0}}, 0, CONTACT_ERROR_NOT_FINITE, "no finite value");
  expect_dead_end({"p*u + u/sqrt(u^2)", {}, {0, 2, 0}}, 2, CONTACT_ERROR_TOLERANCE, "sticks where \"u\" is zero");

  EXPECT_EQ(contact_integrator_advance(make_integrator({"x^2*p", {}, {1, 0, 0}}, "tolerance=1e-9").get(), 1, 0),
            CONTACT_ERROR_BLOW_UP);
  EXPECT_NEAR(advanced({"p^2/2 - x*sqrt((1 - t)^2)", {}, {0, 0, 0}}, 1).z[2], 0.5, 1e-14);

  const auto growing = make_integrator({"p^2/2 - x^2/2", {}, {1, 0, 0}}, "tolerance=1e-9");
  EXPECT_TRUE(failed_with(contact_integrator_advance(growing.get(), 1000, 0), CONTACT_ERROR_NOT_FINITE, {"overflows"}));
  const auto resting = make_integrator({"p^2/2 + x^2 + (1 - cos(x))/x^2 + u", {}, {1, 0, 0}}, "tolerance=1e-9");
  EXPECT_TRUE(failed_with(contact_integrator_advance(resting.get(), 1000, 0), CONTACT_ERROR_TOLERANCE, {"cancels"}));
}

}  // namespace
}  // namespace contact::testing
