#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

const Problem kForced{"(1+2*s*u)*p^2/2 + (x^2-1)^2 - x*cos(t)/4 + g*u", {{"s", 0.1}, {"g", 0.3}}, {0.5, 0, 1}, 0.3};

class OnEachBackEnd : public ::testing::TestWithParam<std::string> {};

TEST_P(OnEachBackEnd, ManyCallsOfOneStepEqualOneCallOfMany) {
  const auto whole = make_integrator(kForced, GetParam());
  const auto single = make_integrator(kForced, GetParam());
  ok(contact_integrator_step(whole.get(), 0.01, 2500));
  for (int i = 0; i < 2500; ++i) {
    ok(contact_integrator_step(single.get(), 0.01, 1));
    if (i % 500 != 0) continue;
    // None of these may alter the run.
    outcome_of(single);
    description(single);
    ok(contact_integrator_step(single.get(), 0.7, 0));
    ok(contact_integrator_set_parameter(single.get(), "s", 0.1));
    EXPECT_NE(contact_integrator_step(single.get(), 1e6, 1), CONTACT_OK);
  }
  EXPECT_EQ(outcome_of(single), outcome_of(whole));
  EXPECT_EQ(time_of(single), time_of(whole));
}

TEST_P(OnEachBackEnd, AParameterChangesTheRunFromThereOn) {
  const auto integrator = make_integrator({"p^2/2 + x^2/2 + g*u", {{"g", 0.5}}, {1, 0, 0}}, GetParam());
  ok(contact_integrator_step(integrator.get(), 0.125, 8));
  ok(contact_integrator_set_parameter(integrator.get(), "g", 2));
  const Problem rest{"p^2/2 + x^2/2 + 2*u", {}, outcome_of(integrator).z};
  ok(contact_integrator_step(integrator.get(), 0.125, 8));
  EXPECT_LT(distance(outcome_of(integrator), {solution(rest, 1).z, -2.5}), 1e-9);
}

TEST_P(OnEachBackEnd, SetStateResetsTheConformalFactorAndThePoles) {
  const Problem problem{"p*u", {}, {0, 2, -1}};
  const auto integrator = make_integrator(problem, GetParam());
  ok(contact_integrator_step(integrator.get(), 3, 1));
  ASSERT_EQ(outcome_of(integrator).poles, 1);
  ok(contact_integrator_set_state(integrator.get(), 5, problem.z0.data(), 3));
  EXPECT_EQ(outcome_of(integrator), Outcome{problem.z0});
  EXPECT_EQ(time_of(integrator), 5);
}

// p' = p³ from p = 1 reaches infinity at t = 1/2.
TEST_P(OnEachBackEnd, ABlowUpLeavesTheLastCompletedStep) {
  const Problem problem{"sigma*p^2*u", {{"sigma", -1}}, {0, 1, 1}};
  const auto integrator = make_integrator(problem, GetParam());
  EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), 0.1875, 10), CONTACT_ERROR_BLOW_UP,
                          {"t = 0.375", "\"sigma*p^2*u\" blows up", "p = 2,", "h = 0.1875", "smaller h"}));
  EXPECT_EQ(time_of(integrator), 0.375);
  EXPECT_EQ(outcome_of(integrator), integrate(problem, 0.375, 2, GetParam()));
  ok(contact_integrator_step(integrator.get(), 0.09375, 1));
  EXPECT_NEAR(outcome_of(integrator).z[2], 4, 1e-13);
}

TEST_P(OnEachBackEnd, EveryKindOfFailureNamesItsPieceAndKeepsTheState) {
  struct Failure {
    Problem problem;
    contact_status status;
    std::string piece;
  };
  const std::vector<Failure> failures{
      {{"p^2/2 + log(x)", {}, {0.01, 0, -1}}, CONTACT_ERROR_NOT_FINITE, "log(x)"},
      {{"p^2/(2*m) + x^3", {{"m", 0}}, {1, 0, 1}}, CONTACT_ERROR_NOT_FINITE, "p^2/(2*m)"},
      {{"p^2/(2*m) + x", {{"m", 0}}, {1, 0, 1}}, CONTACT_ERROR_NOT_FINITE, "p^2/(2*m) + x"},
      {{"x^2*p", {}, {2, 0, 1}}, CONTACT_ERROR_BLOW_UP, "x^2*p"},  // x blows up, although H is affine in p
      {{"x*u*p + p^2", {}, {20, 0, -1}}, CONTACT_ERROR_BLOW_UP, "x*p*u"},
      {{"p^2/2 + u/t", {}, {1, 1, 1}, -0.5}, CONTACT_ERROR_NOT_FINITE, "u/t"},
      {{"p^2/2 + exp(x)", {}, {1000, 0, 0}}, CONTACT_ERROR_NOT_FINITE, "exp(x)"},
      {{"p^2/2 + u^2", {}, {0, -9, 0}}, CONTACT_ERROR_BLOW_UP, "u^2"},
      {{"-u^3", {}, {0, 2, 0}}, CONTACT_ERROR_BLOW_UP, "-u^3"},
      {{"u*p^3", {}, {0, 1, -2}}, CONTACT_ERROR_BLOW_UP, "p^3*u"},
      {{"u*p + p^2", {}, {0, 1, -9}}, CONTACT_ERROR_BLOW_UP, "p*u"},  // a pole, where H is not affine in p
      {{"u*p", {}, {0, 1, -1}}, CONTACT_ERROR_NOT_FINITE, "p*u"},     // a step that ends on the pole
  };
  for (const auto& [problem, status, piece] : failures) {
    const auto integrator = make_integrator(problem, "order=2 " + GetParam());
    EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), 1, 3), status, {piece + "\"", "step from t = "}))
        << problem.formula;
    EXPECT_EQ(outcome_of(integrator), Outcome{problem.z0}) << problem.formula;
    EXPECT_EQ(time_of(integrator), problem.t0);
  }
}

TEST_P(OnEachBackEnd, ASymmetricSchemeRetracesItsSteps) {
  const auto integrator = make_integrator(kForced, GetParam());
  ok(contact_integrator_step(integrator.get(), 0.003, 1000));
  ok(contact_integrator_step(integrator.get(), -0.003, 1000));
  EXPECT_LT(distance(outcome_of(integrator), {kForced.z0}), 1e-12);
  EXPECT_EQ(time_of(integrator), kForced.t0);
}

TEST_P(OnEachBackEnd, NeitherTheClockNorTheConformalFactorDrifts) {
  const auto integrator = make_integrator({"p^2/2 + x^2/2 + 0.3*u", {}, {1, 0, 0}}, "order=2 " + GetParam());
  ok(contact_integrator_step(integrator.get(), 0.1, 1'000'000));
  EXPECT_EQ(time_of(integrator), 1e5);
  EXPECT_DOUBLE_EQ(outcome_of(integrator).log_factor, -3e4);
  for (int i = 0; i < 10'000; ++i) ok(contact_integrator_step(integrator.get(), i % 2 == 0 ? 0.1 : 0.3, 1));
  EXPECT_DOUBLE_EQ(time_of(integrator), 102'000);
}

INSTANTIATE_TEST_SUITE_P(Integrator, OnEachBackEnd, ::testing::ValuesIn(backends()),
                         [](const auto& test) { return test.param.substr(test.param.find('=') + 1); });

TEST(Integrator, SetsIndexedParametersOneByOne) {
  const Problem problem{"sum(i=1:n, p[i]^2/(2*m[i]))", {{"m[1]", 1}, {"m[2]", 4}}, {0, 0, 0, 2, 2}};
  EXPECT_EQ(integrate(problem, 1, 1).z, (State{2, 0.5, 2.5, 2, 2}));
}

TEST(Integrator, DescribesItsPlan) {
  const std::string text = description(make_integrator(kForced, backends().back()));
  for (const char* part :
       {"pieces: 2", "1. kick: ", "(x^2 - 1)^2", "2. Bernoulli: ", "10 times a step", "clock: a piece of its own",
        "scheme: blanes_moan_s10", "order: 6\n", "s = 0.1, g = 0.3", "cost of a step: ", "vector width"}) {
    EXPECT_NE(text.find(part), std::string::npos) << part << " is not in\n" << text;
  }
  EXPECT_NE(text.find("backend: " + backends().back().substr(8)), std::string::npos) << text;
}

}  // namespace
}  // namespace contact::testing
