#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

constexpr double kPi = 3.14159265358979323846;
const Problem kCosine{"p^2/2 + x^2/2", {}, {1, 0, 0}};
const Problem kUniform{"p", {}, {0, 0, 0}};  // x = t
const Problem kVanDerPol{"p*u - (1-x^2)*u + x", {}, {2, 0, 0.5}};

IntegratorHandle watching(const Problem& problem, const std::vector<std::string>& events,
                          const std::string& options = "") {
  auto integrator = make_integrator(problem, options);
  for (const std::string& event : events) add_event(integrator, event);
  return integrator;
}

void expect_zeros(const IntegratorHandle& integrator, const std::vector<std::int64_t>& events, const State& times,
                  double tolerance = 1e-14) {
  const Zeros zeros = zeros_of(integrator);
  ASSERT_EQ(zeros.events, events) << ::testing::PrintToString(zeros.times);
  ASSERT_EQ(zeros.times.size(), times.size());
  for (std::size_t i = 0; i < times.size(); ++i) EXPECT_NEAR(zeros.times[i], times[i], tolerance) << i;
}

TEST(Events, GiveThePublishedZerosOfLaneEmden) {
  for (const auto& [m, zero] : {std::pair{2.0, 4.352874595946}, {3.0, 6.896848619377}}) {
    const double t = 0.01;
    const double c6 = -m * (8 * m - 5) / 15120;
    const State start{1 - t * t / 6 + m * std::pow(t, 4) / 120 + c6 * std::pow(t, 6), 0,
                      -t / 3 + m * std::pow(t, 3) / 30 + 6 * c6 * std::pow(t, 5)};
    const auto star = watching({"p^2/2 + x^(m+1)/(m+1) + 2*u/t", {{"m", m}}, start, t}, {"x | stop=yes"});
    EXPECT_TRUE(failed_with(contact_integrator_advance(star.get(), 10, 0.002), CONTACT_STOPPED, {"event 0", "\"x\""}));
    EXPECT_NEAR(time_of(star), zero, 1e-9);
    EXPECT_NEAR(outcome_of(star).z[0], 0, 1e-15);
  }
}

TEST(Events, GiveThePublishedPeriodAndAmplitudeOfVanDerPol) {
  for (const std::string& backend : backends()) {
    const auto cycle = watching(kVanDerPol, {"u | direction=falling"}, backend);
    ok(contact_integrator_advance(cycle.get(), 70, 0.01));
    const Zeros zeros = zeros_of(cycle);
    ASSERT_EQ(zeros.times.size(), 11U);
    EXPECT_NEAR(zeros.times[10] - zeros.times[9], 6.663286859323, 1e-9);
    EXPECT_NEAR(zeros.states[30], 2.008619860875, 1e-9);
  }
}

TEST(Events, HaveTheOrderOfTheMethodAndLeaveTheRunItsBits) {
  const Problem pendulum{"p^2/2 - cos(x)", {}, {1, 0, 0}};
  const auto error_with = [&](double h) {
    const auto integrator = watching(pendulum, {"x"}, "order=4");
    ok(contact_integrator_step(integrator.get(), h, std::lround(2 / h)));
    EXPECT_EQ(outcome_of(integrator), integrate(pendulum, 2, std::lround(2 / h), "order=4"));
    return zeros_of(integrator).times.at(0) - std::comp_ellint_1(std::sin(0.5));
  };
  EXPECT_NEAR(std::log2(error_with(0.125) / error_with(0.0625)), 4, 0.3);
}

TEST(Events, HaveTheirDirectionInTimeWhicheverWayTheRunGoes) {
  const auto integrator = watching(kCosine, {"x | direction=rising", "x | direction=falling"});
  ok(contact_integrator_advance(integrator.get(), 5, 0.3));
  ok(contact_integrator_advance(integrator.get(), -2, 0.3));
  expect_zeros(integrator, {1, 0, 0, 1, 0}, {kPi / 2, 1.5 * kPi, 1.5 * kPi, kPi / 2, -kPi / 2});
}

TEST(Events, AtTheStartCountOnce) {
  const auto integrator = watching(kCosine, {"p", "p | direction=rising", "x - 1 | direction=falling"});
  for (int run = 0; run < 2; ++run) {
    ok(contact_integrator_set_state(integrator.get(), 0, kCosine.z0.data(), 3));
    for (int k = 0; k < 8; ++k) ok(contact_integrator_step(integrator.get(), 0.5, 1));
    expect_zeros(integrator, {0, 2, 0, 1}, {0, 0, kPi, kPi});
  }
}

TEST(Events, AtTheStartStopOnceAndMissNoReturnWithinTheStep) {
  const auto ball = watching({"p^2/2 + x", {}, {0, 0, 0.1}}, {"x | stop=yes"});
  for (const double t : {0.0, 0.2}) {
    EXPECT_EQ(contact_integrator_advance(ball.get(), 3, 1), CONTACT_STOPPED);
    EXPECT_NEAR(time_of(ball), t, 1e-15);
  }
  ok(contact_integrator_advance(ball.get(), 3, 1));
  expect_zeros(ball, {0, 0}, {0, 0.2});
}

TEST(Events, OnTheBoundaryOfAStepOrACallCountOnce) {
  for (const double h : {0.25, 0.1}) {
    const auto integrator = watching(kUniform, {"x - 0.5", "t - 0.3", "(t - 1)^2"}, "order=1");
    for (const double t : {0.3, 0.5, 0.5, 1.0, 2.0}) ok(contact_integrator_advance(integrator.get(), t, h));
    expect_zeros(integrator, {1, 0, 2}, {0.3, 0.5, 1});
  }
  const auto stopped = watching(kUniform, {"x - 0.5 | stop=yes"}, "order=1");
  EXPECT_EQ(contact_integrator_advance(stopped.get(), 0.5, 0.25), CONTACT_STOPPED);
  EXPECT_EQ(time_of(stopped), 0.5);
  ok(contact_integrator_advance(stopped.get(), 1, 0.25));
  expect_zeros(stopped, {0}, {0.5});
}

TEST(Events, InOneStepComeInOrderAroundAStop) {
  const auto integrator =
      watching(kUniform, {"x - 0.8", "x - 0.6 | stop=yes", "x - 0.2", "3*x - 1.8", "x - 0.7 | stop=yes"});
  EXPECT_EQ(contact_integrator_step(integrator.get(), 1, 1), CONTACT_STOPPED);
  EXPECT_NEAR(time_of(integrator), 0.6, 1e-15);
  EXPECT_EQ(contact_integrator_step(integrator.get(), 1, 1), CONTACT_STOPPED);
  ok(contact_integrator_step(integrator.get(), 1, 1));
  Zeros zeros = zeros_of(integrator);
  ASSERT_EQ(zeros.events.size(), 5U);
  std::sort(&zeros.events[1], &zeros.events[3]);
  EXPECT_EQ(zeros.events, (std::vector<std::int64_t>{2, 1, 3, 4, 0}));
  EXPECT_TRUE(std::is_sorted(zeros.times.begin(), zeros.times.end()));
}

TEST(Events, GoOnAfterEachOfManyStopsWithNoneLostOrRepeated) {
  for (const double t0 : {0.0, 1e9}) {
    Problem problem = kCosine;
    problem.t0 = t0;
    const auto integrator = watching(problem, {"x | stop=yes", "x*(3 + p)", "sin(x)/7"});
    int stops = 0;
    while (contact_integrator_advance(integrator.get(), t0 + 300 * kPi, 0.37) == CONTACT_STOPPED && stops < 999) {
      ASSERT_NEAR(time_of(integrator) - t0, (0.5 + stops++) * kPi, t0 == 0 ? 1e-11 : 2e-7);
    }
    EXPECT_EQ(stops, 300);
    EXPECT_EQ(zeros_of(integrator).events.size(), 900U);
  }
}

TEST(Events, DoNotMeetTheStopAgainOnTurningBack) {
  const auto integrator = watching(kCosine, {"x - 0.3 | stop=yes"});
  EXPECT_EQ(contact_integrator_advance(integrator.get(), 2, 0.1), CONTACT_STOPPED);
  ok(contact_integrator_advance(integrator.get(), 0, 0.1));
  expect_zeros(integrator, {0}, {std::acos(0.3)});
}

// With a fine step, the zeros of p and its poles can be told apart by eye.
TEST(Events, TakeNoPoleForAZero) {
  const auto fine = make_integrator(kVanDerPol);
  State zeros;
  State poles;
  Outcome before = outcome_of(fine);
  for (int k = 1; k <= 12000; ++k) {
    ok(contact_integrator_step(fine.get(), 0.001, 1));
    const Outcome now = outcome_of(fine);
    if (now.z[2] * before.z[2] < 0) (now.poles == before.poles ? zeros : poles).push_back(k * 0.001);
    before = now;
  }
  ASSERT_EQ(poles.size(), 3U);
  for (const char* options : {"", "scheme=strang"}) {
    for (const auto& [formula, times] : {std::pair{"p", zeros}, {"atan(p)", zeros}, {"1/p", poles}}) {
      const auto integrator = watching(kVanDerPol, {formula}, options);
      ok(contact_integrator_advance(integrator.get(), 12, 0.02));
      expect_zeros(integrator, std::vector<std::int64_t>(times.size()), times, 0.005);
    }
  }
  const auto others = watching(kCosine, {"1/x", "tan(t + 1)", "sqrt(x) - 0.5"});
  ok(contact_integrator_advance(others.get(), 3, 0.1));
  expect_zeros(others, {2, 1}, {std::acos(0.25), kPi - 1});
}

TEST(Events, FindAZeroThatSharesItsStepWithAPole) {
  const auto integrator = watching({"p*u", {}, {0, 0, -1}}, {"p + 2"});  // p = 1/(t − 1)
  ok(contact_integrator_step(integrator.get(), 2, 1));
  expect_zeros(integrator, {0}, {0.5});
}

// The step is exact, so that nothing but the events could limit it.
TEST(Events, LoseNoZeroHoweverLongTheStepIs) {
  const auto expect_all = [](const char* options, double h, const std::string& formula, const State& times,
                             double tolerance) {
    SCOPED_TRACE(formula + " " + options + " h = " + std::to_string(h));
    const auto integrator = watching(kCosine, {formula}, options);
    ok(contact_integrator_advance(integrator.get(), 100, h));
    expect_zeros(integrator, std::vector<std::int64_t>(times.size()), times, tolerance);
  };
  const auto series = [](double period, const State& phases) {
    State times;
    for (double t = 0; t < 100; t += period) {
      for (const double phase : phases) times.push_back(t + phase);
    }
    times.erase(std::upper_bound(times.begin(), times.end(), 100), times.end());
    return times;
  };
  const double near = std::acos(1 - 1e-10);
  for (const auto& [options, h] : {std::pair{"", 100.0}, {"", 2 * kPi}, {"", 0.37}, {"tolerance=1e-9", 0.0}}) {
    expect_all(options, h, "x", series(kPi, {kPi / 2}), 1e-12);
    expect_all(options, h, "x + 1 - 1e-10", series(2 * kPi, {kPi - near, kPi + near}), 1e-8);
    expect_all(options, h, "x + 1.0000000001", {}, 0);
    expect_all(options, h, "x^2", series(kPi, {kPi / 2}), 1e-7);
    expect_all(options, h, "sin(50*t) + 0.5", series(kPi / 25, {7 * kPi / 300, 11 * kPi / 300}), 1e-10);
    expect_all(options, h, "exp(-((t - 23)/1e-4)^2) - exp(-1)", {23 - 1e-4, 23 + 1e-4}, 1e-13);
    expect_all(options, h, "(t - 5)*(t - 5.000001)*(t - 5.000002)", {5, 5.000001, 5.000002}, 1e-13);
    expect_all(options, h, "sqrt(x^2)", series(kPi, {kPi / 2}), 1e-12);
    expect_all(options, h, "cos(t) - 1", series(2 * kPi, {0}), 1e-7);
    expect_all(options, h, "exp(6*t) - 2", {std::log(2.0) / 6}, 1e-13);
    expect_all(options, h, "exp(-6*t)*x", series(kPi, {kPi / 2}), 1e-12);
    expect_all(options, h, "exp(-(t - 50)^2)", {}, 0);
    expect_all(options, h, "tan(t + 1)", series(kPi, {kPi - 1}), 1e-12);
  }
}

TEST(Events, ThatOnlyTouchZeroCountOnceAndHaveNoDirection) {
  for (const double h : {10.0, 0.5, kPi / 4}) {
    const auto integrator = watching(kCosine, {"x + 1 | stop=yes", "(x - 0.5)^2 | direction=rising"});
    EXPECT_EQ(contact_integrator_advance(integrator.get(), 5, h), CONTACT_STOPPED);
    EXPECT_NEAR(time_of(integrator), kPi, 1e-7);
    ok(contact_integrator_advance(integrator.get(), 5, h));
    expect_zeros(integrator, {0}, {kPi}, 1e-7);
  }
}

TEST(Events, WhoseFormulaIsAllRoundingEndInGoodTime) {
  const auto integrator = watching(kCosine, {"H - 0.5", "x*x + p*p - 1 + 1e-9"});
  ok(contact_integrator_advance(integrator.get(), 100, 1));
  const Zeros zeros = zeros_of(integrator);
  EXPECT_LE(zeros.events.size(), 100U);
  EXPECT_EQ(std::count(zeros.events.begin(), zeros.events.end(), 1), 0);
}

TEST(Events, SeeNoZeroInAChangeOfAParameter) {
  const auto integrator = watching({"p + 0*level", {{"level", 5}}, {0, 0, 0}}, {"x - level"});
  ok(contact_integrator_advance(integrator.get(), 1, 0.1));
  ok(contact_integrator_set_parameter(integrator.get(), "level", 0.5));
  ok(contact_integrator_advance(integrator.get(), 2, 0.1));
  ok(contact_integrator_set_parameter(integrator.get(), "level", 2.55));
  ok(contact_integrator_advance(integrator.get(), 3, 0.1));
  expect_zeros(integrator, {0}, {2.55});

  const auto stairs = watching({"p + 0*level", {{"level", 1}}, {0, 0, 0}}, {"x - level | stop=yes"});
  for (const double level : {1.0, 1.001, 1.5}) {
    ok(contact_integrator_set_parameter(stairs.get(), "level", level));
    EXPECT_EQ(contact_integrator_advance(stairs.get(), 9, 2), CONTACT_STOPPED);
  }
  expect_zeros(stairs, {0, 0, 0}, {1, 1.001, 1.5});
}

TEST(Events, EndTheSamplesAtAStop) {
  const auto integrator = watching(kUniform, {"x - 0.5 | stop=yes"}, "order=1");
  const State times{0.25, 0.5, 0.75, 1.5};
  State values(4);
  EXPECT_EQ(contact_integrator_sample(integrator.get(), 2, 1, times.data(), 4, "x", values.data(), 4), CONTACT_STOPPED);
  EXPECT_EQ(values[1], 0.5);
  EXPECT_TRUE(std::isnan(values[2]) && std::isnan(values[3]));
}

TEST(Events, RefuseBadInputAndCanBeCleared) {
  const auto integrator = watching(kCosine, {"x | stop=yes"});
  const auto add = [&](const char* formula, const char* options) {
    return contact_integrator_add_event(integrator.get(), formula, options);
  };
  EXPECT_TRUE(failed_with(add("x; p", ""), CONTACT_ERROR_FORMULA, {"one formula"}));
  EXPECT_TRUE(failed_with(add("x - level", ""), CONTACT_ERROR_PARAMETER, {"level"}));
  EXPECT_TRUE(failed_with(add("x", "direction=up"), CONTACT_ERROR_OPTION, {"rising"}));
  std::int64_t event = 0;
  State z(4);
  EXPECT_TRUE(failed_with(contact_integrator_take_zeros(integrator.get(), &event, &z[3], 1, z.data(), 3),
                          CONTACT_ERROR_ARGUMENT, {"holds 0"}));
  EXPECT_TRUE(failed_with(add("x", "log=\"x; p"), CONTACT_ERROR_OPTION, {"closing quote"}));
  EXPECT_TRUE(failed_with(add("x", "log=level"), CONTACT_ERROR_PARAMETER, {"level"}));
  EXPECT_TRUE(failed_with(add("lyapunov[1]", ""), CONTACT_ERROR_FORMULA, {"cannot watch"}));
  ok(contact_integrator_clear_events(integrator.get()));
  ok(contact_integrator_advance(integrator.get(), 5, 0.1));
  expect_zeros(integrator, {}, {});
}

}  // namespace
}  // namespace contact::testing
