// Ensembles whose members choose their own steps.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/variable.hpp"

namespace contact::testing {
namespace {

constexpr std::size_t kMembers = 9;
const Problem kSwinging{"p^2/2 - w*cos(x) + 0.1*u - 0.3*x*cos(t)", {{"w", 1}}, {1, 0, 0}};

Problem member_of_sweep(std::size_t i) {
  const auto place = static_cast<double>(i);
  return {kSwinging.formula, {{"w", 1 + 10 * place}}, {1 + 0.1 * place, 0, 0}};
}

EnsembleHandle swinging_sweep(const std::string& options = "") {
  std::vector<State> starts;
  State stiffnesses;
  for (std::size_t i = 0; i < kMembers; ++i) {
    starts.push_back(member_of_sweep(i).z0);
    stiffnesses.push_back(member_of_sweep(i).parameters["w"]);
  }
  auto ensemble = make_ensemble(make_integrator(kSwinging, "tolerance=1e-11"), starts, 0, options);
  ok(contact_ensemble_set_parameter(ensemble.get(), "w", stiffnesses.data(), kMembers));
  return ensemble;
}

State times_of(const EnsembleHandle& ensemble, std::size_t count = kMembers) {
  State times(count);
  ok(contact_ensemble_get_times(ensemble.get(), times.data(), length_of(times)));
  return times;
}

contact_status cancel_members(void* /*user*/, double /*t*/, double /*fraction*/) { return 1; }

TEST(EnsembleWithATolerance, GivesEachMemberTheBitsAndTheSamplesOfARunOfItsOwn) {
  const State times{0, 3.3, 10};
  for (const char* options : {"threads=1", ""}) {
    const auto ensemble = swinging_sweep(options);
    State values(2 * kMembers * times.size());
    ok(contact_ensemble_sample(ensemble.get(), 10, 0, times.data(), 3, "x; w", values.data(), length_of(values)));
    EXPECT_EQ(times_of(ensemble), State(kMembers, 10));
    for (std::size_t i = 0; i < kMembers; ++i) {
      Problem own = member_of_sweep(i);
      EXPECT_EQ(outcomes_of(ensemble, kMembers)[i], advanced_member(own, 10, "tolerance=1e-11")) << i;
      EXPECT_NEAR(values[2 * (kMembers + i)], solution(own, 3.3, 200).z[0], 1e-11) << i;
      EXPECT_EQ(values[2 * (2 * kMembers + i) + 1], own.parameters["w"]);
    }
  }
}

TEST(EnsembleWithATolerance, LeavesEachMemberAtItsOwnTimeWhenItIsCancelled) {
  const auto whole = swinging_sweep();
  ok(contact_ensemble_advance(whole.get(), 10, 0));
  const auto ensemble = swinging_sweep();
  ok(contact_ensemble_set_progress(ensemble.get(), cancel_members, nullptr, "every=20"));
  EXPECT_EQ(contact_ensemble_advance(ensemble.get(), 10, 0), CONTACT_ERROR_CANCELLED);
  const State times = times_of(ensemble);
  EXPECT_GT(times.front(), 2 * times.back());
  double t = 0;
  State z(3 * kMembers);
  ok(contact_ensemble_get_states(ensemble.get(), &t, z.data(), length_of(z)));
  EXPECT_EQ(t, *std::min_element(times.begin(), times.end()));
  while (contact_ensemble_advance(ensemble.get(), 10, 0) == CONTACT_ERROR_CANCELLED) continue;
  EXPECT_EQ(outcomes_of(ensemble, kMembers), outcomes_of(whole, kMembers));
}

TEST(EnsembleWithATolerance, TakesFixedStepsFromWhereEachMemberStands) {
  for (const char* every : {"every=20", "every=100000"}) {
    const auto ensemble = swinging_sweep();
    ok(contact_ensemble_set_progress(ensemble.get(), cancel_members, nullptr, every));
    contact_ensemble_advance(ensemble.get(), 5, 0);
    const State before = times_of(ensemble);
    ok(contact_ensemble_step(ensemble.get(), 0.01, 15));
    for (std::size_t i = 0; i < kMembers; ++i) {
      EXPECT_NEAR(times_of(ensemble)[i], before[i] + 0.15, 1e-14);
      EXPECT_LT(distance(outcomes_of(ensemble, kMembers)[i], solution(member_of_sweep(i), before[i] + 0.15, 200)),
                1e-9);
    }
  }
}

// x' = x² blows up at t = 1/x(0).
TEST(EnsembleWithATolerance, LetsTheOthersGoOnWhenAMemberFails) {
  const auto ensemble = make_ensemble(make_integrator({"x^2*p", {}, {0, 0, 0}}, "tolerance=1e-12"),
                                      {{0.1, 0, 0}, {0.5, 0, 0}, {1, 0, 0}});
  const State times{1.5, 3};
  State values(6);
  EXPECT_TRUE(failed_with(contact_ensemble_sample(ensemble.get(), 3, 0, times.data(), 2, "x", values.data(), 6),
                          CONTACT_ERROR_MEMBERS_FAILED, {"2 of 3", "Member 1", "blows up"}));
  std::vector<contact_status> status(3);
  ok(contact_ensemble_get_status(ensemble.get(), status.data(), 3));
  EXPECT_EQ(status, (std::vector<contact_status>{CONTACT_OK, CONTACT_ERROR_BLOW_UP, CONTACT_ERROR_BLOW_UP}));
  EXPECT_LT(distance({times_of(ensemble, 3)}, {{3, 2, 1}}), 1e-12);
  EXPECT_LT(distance({{values[1], values[3]}}, {{2, 1.0 / 7}}), 1e-12);
  EXPECT_TRUE(std::isnan(values[2]) && std::isnan(values[4]) && std::isnan(values[5]));
}

}  // namespace
}  // namespace contact::testing
