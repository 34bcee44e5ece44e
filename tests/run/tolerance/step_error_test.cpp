// The traps of an error measure that is purely relative.
#include <gtest/gtest.h>

#include <cmath>

#include "support/variable.hpp"

namespace contact::testing {
namespace {

TEST(ErrorMeasure, LetsAComponentBeZeroButForRoundOff) {
  const Problem three{
      "(p1^2+p2^2+p3^2)/2 + (x2-x1-0.3)^4 + (x3-x2-0.3)^4", {}, {-0.7, 0, 0.1 + 0.6000000000000001, 0, 0, 0, 0}};
  const auto integrator = make_integrator(three, "tolerance=1e-15");
  const auto alone = make_integrator({"p^2/2 + (x-0.3)^4", {}, {0.7, 0, 0}}, "tolerance=1e-15");
  EXPECT_LT(step_ends(integrator, 50).size(), 2 * step_ends(alone, 50).size());
  const State z = outcome_of(integrator, 7).z;
  EXPECT_NE(z[1], 0);
  EXPECT_NEAR(z[1], 0, 1e-12);
  EXPECT_NEAR(z[2], outcome_of(alone).z[0], 1e-12);
}

// The first mass of a half-infinite chain has p = J₁(2t)/t.
TEST(ErrorMeasure, FollowsALongChainAtRestButForOneMass) {
  for (const char* options : {"scheme=bce_a19 sums=unroll", "sums=loop", "scheme=bce_b17 sums=loop"}) {
    State start(401);
    start[201] = 1;
    const auto chain = make_integrator({"sum(i=1:n, p[i]^2/2) + sum(i=1:n-1, (x[i+1]-x[i])^2/2)", {}, start},
                                       std::string("tolerance=1e-13 ") + options);
    EXPECT_LT(step_ends(chain, 20).size(), 600U) << options;
    EXPECT_NEAR(outcome_of(chain, 401).z[201], std::cyl_bessel_j(1, 40) / 20, 1e-13) << options;
  }
}

// Each mass moves as a higher power of t than the one before, and soon as one that no method gets right.
TEST(ErrorMeasure, FollowsComponentsThatStartAsHighPowers) {
  const Problem chain{"sum(i=1:n, p[i]^2/2) + sum(i=1:n-1, (x[i+1]-x[i])^4)", {}, {0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0}};
  EXPECT_LT(distance(advanced(chain, 5), solution(chain, 5, 200)), 1e-12);
  EXPECT_NEAR(advanced({"p^2/2 - x*t^20", {}, {0, 0, 0}}, 1).z[2], 1.0 / 21, 1e-14);
  const Problem cascade{"p1 + x1^5*p2 + x2^5*p3", {}, State(7)};
  EXPECT_NEAR(advanced(cascade, 1).z[2] * 31 * std::pow(6, 5), 1, 1e-12);
}

TEST(ErrorMeasure, FollowsAGrainOfDustBesideAPlanet) {
  const Outcome grain = solution({"p^2/2 - 900*cos(x)", {}, {1, 0, 0}}, 3, 400);
  for (const char* lift : {"", " | lift=gauss"}) {
    for (const double mass : {1e-20, 1e-60}) {
      const Problem both{
          std::string("p1^2/2 - cos(x1) + p2^2/(2*m) - 900*m*cos(x2)") + lift, {{"m", mass}}, {1, 1, 0, 0, 0}};
      const State z = advanced(both, 3).z;
      EXPECT_NEAR(z[1], grain.z[0], 1e-11) << lift;
      EXPECT_NEAR(z[4] / mass, grain.z[2], 3e-10) << lift;
    }
  }
}

TEST(ErrorMeasure, IsNotBlindedByAnAngleThatWindsOrByTheAction) {
  const Problem rotor{"p1^2/2 + p2^2/2 - cos(x2)", {}, {1e9, 1, 1e12, 1e3, 0}};
  const Outcome pendulum = solution({"p^2/2 - cos(x)", {}, {1, 0, 0}}, 30, 200);
  EXPECT_NEAR(advanced(rotor, 30).z[1], pendulum.z[0], 1e-12);

  const State round = advanced({"p^2/2 - cos(x)", {}, {0, 0, 3}}, 1e4, "tolerance=1e-10").z;
  EXPECT_NEAR(round[2] * round[2] / 2 - std::cos(round[0]), 3.5, 1e-8);
}

// By t = 185 the amplitude is 1e-40. The first plan is one exact flow, and in the last, 1 − cos(x) has no digits left.
TEST(ErrorMeasure, KeepsTheZerosAndTheRateOfAnOscillationThatDecays) {
  const double half_period = 2 * std::acos(-1.0) / std::sqrt(3.0);
  for (const char* formula : {"p^2/2 + x^2/2 + u", "p^2/2 + x^2/2 + x^4 + u", "p^2/2 + 1 - cos(x) + u"}) {
    const auto integrator = make_integrator({formula, {}, {1, 0, 0}}, "tolerance=1e-10");
    add_event(integrator, "x");
    EXPECT_LT(step_ends(integrator, 200).size(), 1000U) << formula;
    const Zeros zeros = zeros_of(integrator);
    ASSERT_GE(zeros.times.size(), 55U) << formula;
    EXPECT_NEAR(zeros.times[54] - zeros.times[14], 40 * half_period, 1e-9) << formula;
    EXPECT_NEAR(std::log(zeros.states[3 * 54 + 2] / zeros.states[3 * 14 + 2]), -20 * half_period, 1e-9) << formula;
  }
  EXPECT_NEAR(advanced({"-x*p", {}, {1, 0, 0}}, 400, "tolerance=1e-6").z[0] / std::exp(-400), 1, 1e-10);
}

TEST(ErrorMeasure, LetsARunDecayIntoTheRoundingOfHOrToNothing) {
  for (const auto& [potential, rest] :
       ParameterMap{{"cos(x)", std::acos(-1.0)}, {"(1 - exp(-x))^2", 0}, {"x^4 + x^2", 0}}) {
    const auto integrator = make_integrator({"p^2/2 + u + " + potential, {}, {1, 0, 0}}, "tolerance=1e-16");
    EXPECT_LT(step_ends(integrator, 2000).size(), 20'000U) << potential;
    EXPECT_NEAR(outcome_of(integrator).z[0], rest, 1e-14) << potential;
  }
}

TEST(ErrorMeasure, CountsTheStepsOfALateStartWithNoLoss) {
  Problem comet{"(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2)", {}, {1.99999, 0, 0, 0, std::sqrt(1e-5 / 1.99999)}};
  const Outcome early = advanced(comet, 8);
  comet.t0 = 1.7e9;  // where the clock reads in units of 2e-7, far more than the steps at the perihelion
  EXPECT_LT(distance(advanced(comet, 1.7e9 + 8), early), 1e-12);

  const Problem forced{"p^2/2 + x^4/2 - x*cos(t - 1.7e9)", {}, {1, 0, 0}, 1.7e9};
  const auto integrator = make_integrator(forced, "tolerance=1e-15");
  EXPECT_LT(step_ends(integrator, 1.7e9 + 10).size(), 200U);
  EXPECT_LT(distance(outcome_of(integrator), solution({"p^2/2 + x^4/2 - x*cos(t)", {}, {1, 0, 0}}, 10, 200)), 1e-6);
}

// Here p = −tan(t), and x and u turn on a circle.
TEST(ErrorMeasure, StepsThroughThePolesOfPAtFullPace) {
  const auto integrator = make_integrator({"p*u + x", {}, {1, 0, 0}}, "tolerance=1e-13");
  EXPECT_LT(step_ends(integrator, 100).size(), 500U);
  const Outcome end = outcome_of(integrator);
  EXPECT_EQ(end.poles, 32);
  EXPECT_LT(distance(end, {{std::cos(100), -std::sin(100), -std::tan(100)}, -std::log(std::cos(100))}), 1e-12);
}

}  // namespace
}  // namespace contact::testing
