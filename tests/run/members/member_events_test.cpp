#include <gtest/gtest.h>

#include <cmath>

#include "run/members/studies.hpp"

namespace contact::testing {
namespace {

constexpr double kHalfTurn = 3.14159265358979323846;
const Problem kOscillator{"p^2/2 + k*x^2/2", {{"k", 1}}, {1, 0, 0}};
const Problem kSwing{"p^2/2 - cos(x)", {}, {1, 0, 0}};

// The period of a pendulum that starts at rest is 4K(sin(x/2)).
TEST(MemberEvents, AreLoggedByMemberAndThenByTime) {
  for (const auto& [options, h] : kWays) {
    SCOPED_TRACE(options);
    const auto integrator = make_integrator(kSwing, options);
    add_event(integrator, "x | log=\"H; 1 * p\"");
    std::vector<State> starts;
    starts.reserve(37);
    for (int i = 0; i < 37; ++i) starts.push_back({0.2 + 0.07 * i, 0, 0});
    const auto ensemble = make_ensemble(integrator, starts);
    for (const double t : {7.0, 20.0}) ok(contact_ensemble_advance(ensemble.get(), t, h));
    const MemberZeros zeros = zeros_of(ensemble);
    std::size_t next = 0;
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const double quarter = std::comp_ellint_1(std::sin(starts[i][0] / 2));
      for (int k = 0; (2 * k + 1) * quarter < 20; ++k, ++next) {
        ASSERT_EQ(zeros.members.at(next), static_cast<std::int64_t>(i));
        EXPECT_NEAR(zeros.times[next], (2 * k + 1) * quarter, 1e-8);
        EXPECT_NEAR(zeros.states[2 * next], -std::cos(starts[i][0]), 1e-9);
        EXPECT_NEAR(zeros.states[2 * next + 1], (k % 2 == 0 ? -2 : 2) * std::sin(starts[i][0] / 2), 1e-9);
      }
    }
    EXPECT_EQ(zeros.times.size(), next);
    EXPECT_EQ(size_of(ensemble, "zeros"), 0U);
  }
}

TEST(MemberEvents, StopEachMemberAtItsOwnTimeAndEndItsSamples) {
  for (const auto& [options, h] : kWays) {
    SCOPED_TRACE(options);
    const auto integrator = make_integrator({"p^2/2 + k*x^2/2 + a*x^4", {{"k", 1}, {"a", 0}}, {1, 0, 0}}, options);
    add_event(integrator, "x | stop=yes");
    const auto ensemble = make_ensemble(integrator, std::vector<State>(50, {1, 0, 0}));
    State k;
    while (k.size() < 50) k.push_back(0.1 + 0.1 * static_cast<double>(k.size()));
    ok(contact_ensemble_set_parameter(ensemble.get(), "k", k.data(), 50));
    const State times{0.71, 1.003, 3};
    State x(150);
    ok(contact_ensemble_sample(ensemble.get(), 3, h, times.data(), 3, "x", x.data(), 150));
    ok(contact_ensemble_step(ensemble.get(), 0.1, 2));
    const State ends = times_of(ensemble);
    for (std::size_t i = 0; i < k.size(); ++i) {
      const double stop = kHalfTurn / 2 / std::sqrt(k[i]);
      EXPECT_EQ(statuses_of(ensemble)[i], stop < 3.2 ? CONTACT_STOPPED : CONTACT_OK);
      EXPECT_NEAR(ends[i], std::min(stop, 3.2), 1e-9);
      for (std::size_t j = 0; j < times.size(); ++j) {
        if (times[j] < stop) {
          EXPECT_NEAR(x[50 * j + i], std::cos(std::sqrt(k[i]) * times[j]), 1e-9);
        } else {
          EXPECT_TRUE(std::isnan(x[50 * j + i]));
        }
      }
    }
  }
}

// x = x0 + sin(t), so each member reaches 1 at the time asin(1 − x0).
TEST(MemberEvents, StopAllOfManyThousands) {
  const auto integrator = make_integrator({"p*cos(t)", {}, {0, 0, 0}}, "order=8");
  add_event(integrator, "x - 1 | stop=yes");
  std::vector<State> starts;
  starts.reserve(9001);
  for (int i = 0; i < 9001; ++i) starts.push_back({0.1 + 0.8 * std::abs(std::sin(i)), 0, 0});
  const auto ensemble = make_ensemble(integrator, starts, 0, "threads=1");
  ok(contact_ensemble_advance(ensemble.get(), 2, 0.01));
  const State times = times_of(ensemble);
  for (std::size_t i = 0; i < starts.size(); ++i) ASSERT_NEAR(times[i], std::asin(1 - starts[i][0]), 1e-12) << i;
}

TEST(MemberEvents, AtTheStartCanBePassedOver) {
  const auto integrator = make_integrator(kOscillator);
  add_event(integrator, "x | stop=yes at_start=no");
  const auto ensemble = make_ensemble(integrator, {{0, 0, 1}, {-1e-9, 0, 1}, {1, 0, 0}});
  ok(contact_ensemble_advance(ensemble.get(), 4, 0.1));
  const State times = times_of(ensemble);
  EXPECT_NEAR(times[0], kHalfTurn, 1e-13);
  EXPECT_NEAR(times[1], 1e-9, 1e-20);
  EXPECT_NEAR(times[2], kHalfTurn / 2, 1e-13);
}

TEST(MemberEvents, GoOnBesideAMemberThatFails) {
  for (const auto& [options, h] : {kWays[0], kWays[2]}) {
    SCOPED_TRACE(options);
    const auto integrator = make_integrator({"p^2/2 + x^2/2 - x^4/4", {}, {0, 0, 0}}, options);
    add_event(integrator, "x + 0.05 | stop=yes");
    const auto ensemble = make_ensemble(integrator, {{0.5, 0, 0}, {3, 0, 0}, {0.01, 0, 0}});
    EXPECT_TRUE(failed_with(contact_ensemble_advance(ensemble.get(), 5, h), CONTACT_ERROR_MEMBERS_FAILED,
                            {"1 of 3", "Member 1"}));
    EXPECT_EQ(statuses_of(ensemble)[0], CONTACT_STOPPED);
    EXPECT_EQ(statuses_of(ensemble)[2], CONTACT_OK);
  }
}

contact_status cancel(void* /*user*/, double /*t*/, double /*fraction*/) { return CONTACT_ERROR_CANCELLED; }

// Hénon-Heiles above its escape energy, where any bit that differs soon shows.
TEST(MemberEvents, AndExponentsKeepTheirBitsWhateverThePlaceTheThreadsAndTheBreaks) {
  const Problem well{"(p1^2 + p2^2 + x1^2 + x2^2)/2 + x1^2*x2 - x2^3/3", {}, State(5)};
  std::vector<State> starts;
  starts.reserve(70);
  for (int i = 0; i < 70; ++i) starts.push_back({0, 0.1, 0, 0.6 * std::cos(0.09 * i), 0.6 * std::sin(0.09 * i)});
  const std::string path = ::testing::TempDir() + "members.checkpoint";
  for (const auto& [options, h] : {kWays[0], kWays[1], kWays[2], kWays[3]}) {
    SCOPED_TRACE(options);
    const auto integrator = make_integrator(well, options);
    add_event(integrator, "x1^2 + x2^2 - 4 | stop=yes log=\"t; t\"");
    add_event(integrator, "x1 | direction=rising at_start=no log=\"x2; lyapunov[1]\"");
    ok(contact_integrator_track(integrator.get(), "lyapunov", "variables=physical count=2 after=0.33"));
    const auto whole = make_ensemble(integrator, starts);
    ok(contact_ensemble_advance(whole.get(), 20, h));

    auto broken = make_ensemble(integrator, {starts.begin() + 33, starts.end()}, 0, "threads=1");
    for (contact_status status = CONTACT_ERROR_CANCELLED; status != CONTACT_OK;) {
      ok(contact_ensemble_set_progress(broken.get(), cancel, nullptr, h == 0.05 ? "every=151" : "every=41"));
      status = contact_ensemble_advance(broken.get(), 20, h);
      ASSERT_TRUE(status == CONTACT_OK || status == CONTACT_ERROR_CANCELLED);
      ok(contact_ensemble_save(broken.get(), path.c_str()));
      broken = loaded_ensemble(path);
    }
    const auto last = [](const State& all, std::size_t count) {
      return State(all.end() - static_cast<std::ptrdiff_t>(count), all.end());
    };
    const MemberZeros zeros = zeros_of(broken);
    const MemberZeros all = zeros_of(whole);
    EXPECT_GT(zeros.times.size(), 60U);
    EXPECT_EQ(zeros.times, last(all.times, zeros.times.size()));
    EXPECT_EQ(zeros.states, last(all.states, zeros.states.size()));
    EXPECT_EQ(times_of(broken), last(times_of(whole), 37));
    EXPECT_EQ(exponents_of(broken), last(exponents_of(whole), 74));
  }
}

}  // namespace
}  // namespace contact::testing
