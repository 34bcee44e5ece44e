// The screen lets a kernel pass over steps without a search. It must never pass over a zero.
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "run/members/studies.hpp"
#include "support/functions.hpp"

namespace contact::testing {
namespace {

constexpr double kPi = 3.14159265358979323846;

// x = a·sin(t) stays above 1 − 1e-6 for as little as 0.003, which is far less than a step. The pulse and the fast wave
// also have all their zeros in close pairs.
TEST(TheScreen, LosesNoZeroThatLiesBetweenTheEndsOfAStep) {
  for (const auto& [options, h] : {kWays[0], kWays[1], kWays[2], kWays[3], kWays[5]}) {
    SCOPED_TRACE(options);
    const auto integrator = make_integrator({"p^2/2 + x^2/2 + q*x^4", {{"q", 0}}, {0, 0, 1}}, options);
    add_event(integrator, "x - 0.999999");
    add_event(integrator, "exp(-1e8*(t - 3.333)^2) - 0.5 + q*x");
    add_event(integrator, "cos(60*t) - 0.999");
    std::vector<State> starts;
    starts.reserve(12);
    for (int i = 0; i < 12; ++i) starts.push_back({0, 0, 1 + 1e-5 * (i - 5)});
    const auto ensemble = make_ensemble(integrator, starts);
    ok(contact_ensemble_advance(ensemble.get(), 9, h));
    const MemberZeros zeros = zeros_of(ensemble);
    std::vector<std::array<State, 3>> times(starts.size());
    for (std::size_t k = 0; k < zeros.times.size(); ++k) {
      times[static_cast<std::size_t>(zeros.members[k])][static_cast<std::size_t>(zeros.events[k])].push_back(
          zeros.times[k]);
    }
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const auto& [peaks, pulse, wave] = times[i];
      ASSERT_EQ(peaks.size(), i < 5 ? 0U : 4U) << i;
      const double first = std::asin(0.999999 / starts[i][2]);
      const State exact{first, kPi - first, 2 * kPi + first, 3 * kPi - first};
      for (std::size_t k = 0; k < peaks.size(); ++k) EXPECT_NEAR(peaks[k], exact[k], 1e-6);
      ASSERT_EQ(pulse.size(), 2U);
      EXPECT_NEAR(pulse[1] - pulse[0], 2e-4 * std::sqrt(std::log(2)), 1e-13);
      EXPECT_EQ(wave.size(), 171U);  // one just after the start, and two in each of 85 periods
    }
  }
}

// The members go straight across most of the range of each function, in two steps or in one.
TEST(TheScreen, KnowsTheRangeOfEveryFunction) {
  const auto integrator = make_integrator({"p^2/2 + c", {{"c", 0}}, {0, 0, 0}}, "backend=interpreter");
  for (const FunctionCase& function : function_cases()) {
    for (const Section& section : sections_of(function, "x")) {
      SCOPED_TRACE(section.formula);
      const double width = function.to - function.from;
      std::vector<State> starts;
      State levels;
      for (int i = 1; i < 16; ++i) {
        starts.push_back({function.from + width / 64, 0, width * 31 / 32});
        levels.push_back(static_cast<double>(section.exact(function.from + width * (i + 0.1) / 16)));
      }
      if (levels[0] == levels[1] || levels[13] == levels[14]) continue;
      ok(contact_integrator_clear_events(integrator.get()));
      add_event(integrator, section.formula + " - c");
      const auto ensemble = make_ensemble(integrator, starts);
      ok(contact_ensemble_set_parameter(ensemble.get(), "c", levels.data(), length_of(levels)));
      ok(contact_ensemble_advance(ensemble.get(), 1, function.arity == 1 ? 1 : 0.5));
      const MemberZeros zeros = zeros_of(ensemble);
      std::vector<bool> is_found(levels.size());
      for (std::size_t k = 0; k < zeros.times.size(); ++k) {
        const auto member = static_cast<std::size_t>(zeros.members[k]);
        const double share = (zeros.states[3 * k] - function.from) / width;
        if (std::abs(16 * share - (static_cast<double>(member) + 1.1)) < 1e-3) is_found[member] = true;
      }
      EXPECT_EQ(is_found, std::vector<bool>(levels.size(), true));
    }
  }
}

// The steps are exact, and each spans many periods.
TEST(TheScreen, IsNotDeceivedByAStepOfWholePeriods) {
  const auto integrator = make_integrator({"p^2/2 + x^2/2", {}, {1, 0, 0}});
  add_event(integrator, "x + 0.9");
  const auto ensemble = make_ensemble(integrator, {{1, 0, 0}, {0, 0, 1}, {0.6, 0, 0.8}});
  ok(contact_ensemble_step(ensemble.get(), 6 * kPi, 2));
  EXPECT_EQ(zeros_of(ensemble).times.size(), 36U);
}

// The steps are so rough that their side steps stray far from the exact motion. Dense samples count the zeros.
TEST(TheScreen, FollowsTheStepsWhereTheyStrayFromTheExactMotion) {
  const Problem van_der_pol{"p*u - (1 - x^2)*u + x", {}, {-1.624, -1.049, -0.211}};
  const auto integrator = make_integrator(van_der_pol, "order=2");
  add_event(integrator, "p + 0.8");
  State times;
  while (times.size() <= 40) times.push_back(0.01 * static_cast<double>(times.size()));
  State p(times.size());
  ok(contact_integrator_sample(integrator.get(), 0.4, 0.4, times.data(), length_of(times), "p + 0.8", p.data(),
                               length_of(p)));
  std::size_t changes = 0;
  for (std::size_t k = 1; k < p.size(); ++k) changes += (p[k] < 0) != (p[k - 1] < 0) ? 1U : 0U;
  EXPECT_EQ(changes, 2U);
  EXPECT_EQ(zeros_of(integrator).times.size(), changes);
}

// x = t²(1 − t)² is at rest at 0 at both ends of the step, which is exact.
TEST(TheScreen, IsNotDeceivedByAPolynomialForce) {
  const auto integrator = make_integrator({"p^2/2 - x*(2 - 12*t + 12*t^2)", {}, {0, 0, 0}});
  add_event(integrator, "x - 0.04");
  const auto ensemble = make_ensemble(integrator, {{0, 0, 0}});
  ok(contact_ensemble_step(ensemble.get(), 1, 1));
  const State times = zeros_of(ensemble).times;
  ASSERT_EQ(times.size(), 2U);
  EXPECT_NEAR(times[0], 0.5 - std::sqrt(0.05), 1e-13);
}

}  // namespace
}  // namespace contact::testing
