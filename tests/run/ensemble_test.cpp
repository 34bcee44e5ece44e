#include <gtest/gtest.h>

#include <algorithm>

#include "run/host/threads.hpp"
#include "support/handles.hpp"

namespace contact::testing {
namespace {

const Problem kSwept{
    "(1+2*s*u)*p^2/2 - cos(x) - a*x*cos(w*t) + g*u", {{"s", 0.02}, {"a", 0.1}, {"w", 0.7}, {"g", 0.2}}, {0.5, 0, 1}};

std::vector<State> spread(std::size_t count) {
  std::vector<State> states;
  states.reserve(count);
  for (std::size_t i = 0; i < count; ++i) states.push_back({0.01 * static_cast<double>(i), 0, 0.5});
  return states;
}

std::vector<std::string> thread_counts() {
  if (!default_threads()) return {"threads=1", ""};
  return {"threads=1", "threads=2", "threads=3", ""};
}

class EnsembleOnEachBackEnd : public ::testing::TestWithParam<std::string> {
 protected:
  std::vector<Outcome> ends(const std::vector<State>& states, const std::string& options = "") {
    const auto ensemble = make_ensemble(integrator_, states, 0, options);
    ok(contact_ensemble_step(ensemble.get(), 0.01, 1100));
    return outcomes_of(ensemble, states.size());
  }

  IntegratorHandle integrator_ = make_integrator(kSwept, GetParam());
};

TEST_P(EnsembleOnEachBackEnd, EachMemberFollowsItsOwnTrajectory) {
  const std::vector<State> states = spread(70);
  const std::vector<Outcome> outcomes = ends(states);
  for (const std::size_t i : {0U, 7U, 8U, 33U, 69U}) {
    EXPECT_LT(distance(outcomes[i], solution({kSwept.formula, kSwept.parameters, states[i]}, 11)), 1e-12) << i;
  }
}

TEST_P(EnsembleOnEachBackEnd, AMemberDoesNotDependOnThreadsSizeOrPlace) {
  std::vector<State> states = spread(203);
  std::vector<Outcome> expected = ends(states, "threads=1");
  for (const std::string& threads : thread_counts()) EXPECT_EQ(ends(states, threads), expected) << threads;
  EXPECT_EQ(ends({states[101]})[0], expected[101]);
  std::reverse(states.begin(), states.end());
  std::reverse(expected.begin(), expected.end());
  EXPECT_EQ(ends(states), expected);
}

TEST_P(EnsembleOnEachBackEnd, ManyCallsOfOneStepEqualOneCallOfMany) {
  const auto ensemble = make_ensemble(integrator_, spread(5));
  for (int i = 0; i < 1100; ++i) ok(contact_ensemble_step(ensemble.get(), 0.01, 1));
  EXPECT_EQ(outcomes_of(ensemble, 5), ends(spread(5)));
}

TEST_P(EnsembleOnEachBackEnd, AMemberOfASweepHasTheBitsOfARunWithItsParameterAlone) {
  for (const auto& [name, value] : kSwept.parameters) {
    State values;
    for (int i = 0; i < 70; ++i) values.push_back(value * i / 50);
    const auto sweep = make_ensemble(integrator_, std::vector(70, kSwept.z0));
    ok(contact_ensemble_set_parameter(sweep.get(), name.c_str(), values.data(), 70));
    ok(contact_ensemble_step(sweep.get(), 0.05, 100));
    for (const std::size_t i : {0U, 41U, 69U}) {
      const auto alone = make_ensemble(integrator_, {kSwept.z0});
      ok(contact_ensemble_set_parameter(alone.get(), name.c_str(), &values[i], 1));
      ok(contact_ensemble_step(alone.get(), 0.05, 100));
      EXPECT_EQ(outcomes_of(sweep, 70)[i], outcomes_of(alone, 1)[0]) << name << " = " << values[i];
    }
  }
}

TEST_P(EnsembleOnEachBackEnd, ParametersChangeBetweenStepsInEitherForm) {
  const auto ensemble = make_ensemble(make_integrator({"g*u", {{"g", 1}}, {0, 1, 0}}, GetParam()), spread(2));
  for (const State& values : {State{}, State{2}, State{4, 8}, State{16, 32}, State{64}}) {
    if (!values.empty()) {
      ok(contact_ensemble_set_parameter(ensemble.get(), "g", values.data(), static_cast<std::int64_t>(values.size())));
    }
    ok(contact_ensemble_step(ensemble.get(), 0.125, 1));
  }
  EXPECT_EQ(outcomes_of(ensemble, 2)[0].log_factor, -(1 + 2 + 4 + 16 + 64) / 8.0);
  EXPECT_EQ(outcomes_of(ensemble, 2)[1].log_factor, -(1 + 2 + 8 + 32 + 64) / 8.0);
}

// p' = p³ reaches infinity at t = 1/(2p²).
TEST_P(EnsembleOnEachBackEnd, AMemberThatFailsStopsAndTheOthersGoOn) {
  const auto integrator = make_integrator({"-p^2*u", {}, {0, 1, 0}}, GetParam());
  std::vector<State> states(100, {0, 1, 0.1});
  states[3] = {0, 1, 1};
  states[70] = {0, 1, 0.25};
  states[99] = {0, 1e308, 0.5};
  const double h = 0.1875;
  const auto alone = [&](std::size_t member, std::int64_t steps) {
    const auto ensemble = make_ensemble(integrator, {states[member]});
    ok(contact_ensemble_step(ensemble.get(), h, steps));
    return outcomes_of(ensemble, 1)[0];
  };

  for (const std::string& threads : thread_counts()) {
    const auto ensemble = make_ensemble(integrator, states, 0, threads);
    EXPECT_TRUE(failed_with(contact_ensemble_step(ensemble.get(), h, 20), CONTACT_ERROR_MEMBERS_FAILED,
                            {"2 of 100", "Member 3", "t = 0.375", "blows up"}));
    EXPECT_TRUE(failed_with(contact_ensemble_step(ensemble.get(), h, 30), CONTACT_ERROR_MEMBERS_FAILED, {"3 of 100"}));
    EXPECT_TRUE(failed_with(contact_ensemble_step(ensemble.get(), h, 1), CONTACT_ERROR_MEMBERS_FAILED, {"3 of 100"}));

    std::vector<contact_status> status(100);
    State times(100);
    ok(contact_ensemble_get_status(ensemble.get(), status.data(), 100));
    ok(contact_ensemble_get_times(ensemble.get(), times.data(), 100));
    const std::vector<Outcome> outcomes = outcomes_of(ensemble, 100);
    EXPECT_EQ(std::count(status.begin(), status.end(), CONTACT_OK), 97);
    EXPECT_EQ(status[3], CONTACT_ERROR_BLOW_UP);
    EXPECT_EQ(status[70], CONTACT_ERROR_BLOW_UP);
    EXPECT_EQ(status[99], CONTACT_ERROR_NOT_FINITE);
    for (const auto& [member, steps] : std::map<std::size_t, int>{{3, 2}, {4, 51}, {70, 42}, {98, 51}}) {
      EXPECT_EQ(times[member], steps * h) << member;
      EXPECT_EQ(outcomes[member], alone(member, steps)) << member;
    }

    const State calm(300, 0.1);
    ok(contact_ensemble_set_states(ensemble.get(), 0, calm.data(), 300));
    EXPECT_EQ(outcomes_of(ensemble, 100)[3], Outcome{State(3, 0.1)});
    EXPECT_EQ(contact_ensemble_step(ensemble.get(), h, 1), CONTACT_OK);
  }
}

// The failing step would succeed a step later, when the forcing is finite again.
TEST_P(EnsembleOnEachBackEnd, AFailedMemberStaysFailedWithinOneCall) {
  const auto ensemble = make_ensemble(make_integrator({"x/(t-c)", {}, {0, 0, 0}}, "order=2 " + GetParam()), spread(2));
  const State singular_times{1.5, 100};
  ok(contact_ensemble_set_parameter(ensemble.get(), "c", singular_times.data(), 2));
  EXPECT_EQ(contact_ensemble_step(ensemble.get(), 1, 5), CONTACT_ERROR_MEMBERS_FAILED);
  State times(2);
  ok(contact_ensemble_get_times(ensemble.get(), times.data(), 2));
  EXPECT_EQ(times, (State{1, 5}));
  EXPECT_EQ(outcomes_of(ensemble, 2)[0].z, (State{0, 0, 1.5}));
}

TEST_P(EnsembleOnEachBackEnd, IsASnapshotOfItsIntegrator) {
  const std::vector<Outcome> expected = ends(spread(3));
  const auto ensemble = make_ensemble(integrator_, spread(3));
  ok(contact_integrator_set_parameter(integrator_.get(), "g", 5));
  integrator_.reset();
  ok(contact_ensemble_step(ensemble.get(), 0.01, 1100));
  EXPECT_EQ(outcomes_of(ensemble, 3), expected);
}

TEST_P(EnsembleOnEachBackEnd, DescribesItsBackEnd) {
  const std::string text = description(make_ensemble(integrator_, spread(3)));
  for (const std::string& part :
       {"backend: " + GetParam().substr(8), std::string(", vector width "), std::string("members: 3\nthreads: 1\n")}) {
    EXPECT_NE(text.find(part), std::string::npos) << text;
  }
}

INSTANTIATE_TEST_SUITE_P(Ensemble, EnsembleOnEachBackEnd, ::testing::ValuesIn(backends()),
                         [](const auto& test) { return test.param.substr(test.param.find('=') + 1); });

TEST(Ensemble, HoldsAMillionMembers) {
  const auto [problem, t1, end] = reference_case("double_well");
  const auto ensemble = make_ensemble(make_integrator(problem, "order=2"), std::vector(1'000'000, problem.z0));
  ok(contact_ensemble_step(ensemble.get(), t1 / 100, 100));
  const std::vector<Outcome> outcomes = outcomes_of(ensemble, 1'000'000);
  EXPECT_LT(distance(outcomes[0], end), 1e-3);
  EXPECT_EQ(std::count(outcomes.begin(), outcomes.end(), outcomes[0]), 1'000'000);
}

}  // namespace
}  // namespace contact::testing
