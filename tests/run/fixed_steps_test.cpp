// Advancing to a time, sampling on the way, and progress.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <thread>

#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

const Problem kPendulum{"p^2/2 - cos(x) + g*u - 0.3*x*cos(t)", {{"g", 0.1}}, {0.5, 0, 1}};

// A flow that moves x at unit speed, and lists the sizes of its steps.
contact_status listing(void* user, double /*t*/, double h, double* y, int64_t /*length*/, double* c) {
  static_cast<State*>(user)->push_back(h);
  y[0] += h;
  *c = 1;
  return CONTACT_OK;
}

struct Listed {
  explicit Listed(double t0) {
    const auto hamiltonian = make_hamiltonian({});
    ok(contact_hamiltonian_add_method(hamiltonian.get(), "flow", listing, &steps, nullptr));
    integrator = make_integrator(hamiltonian, {"", {}, {0, 0, 0}, t0}, "order=1");
  }

  State advance(double t_end, double h) {
    steps.clear();
    ok(contact_integrator_advance(integrator.get(), t_end, h));
    EXPECT_EQ(time_of(integrator), t_end);
    return steps;
  }

  State steps;
  IntegratorHandle integrator{nullptr, contact_integrator_free};
};

TEST(Advance, TakesWholeStepsWhereOnlyRoundingDiffers) {
  EXPECT_EQ(Listed(0).advance(0.3, 0.1), State(3, 0.1));
  EXPECT_EQ(Listed(0).advance(-0.3, 0.1), State(3, -0.1));
  EXPECT_EQ(Listed(0.3).advance(0, -0.1), State(3, -0.1));
  EXPECT_EQ(Listed(0).advance(0.7, -0.1), State(7, 0.1));
}

TEST(Advance, EndsWithAShorterStep) {
  EXPECT_EQ(Listed(0).advance(1.25, 0.5), (State{0.5, 0.5, 0.25}));
  EXPECT_EQ(Listed(1).advance(-0.25, 0.5), (State{-0.5, -0.5, -0.25}));
  EXPECT_EQ(Listed(0).advance(0.03, 0.1), State{0.03});
  EXPECT_EQ(Listed(0).advance(1e-200, 0.1), State{1e-200});
  EXPECT_EQ(Listed(2).advance(2, 0.1), State{});
}

TEST(Advance, NeverTakesASliverAndCoversTheSpan) {
  for (const double t0 : {0.0, 0.7, -1000.0, 1e9}) {
    for (const double h : {0.1, -0.1, 1.0 / 3, 1e-3}) {
      Listed run(t0);
      double t = t0;
      for (int k = 1; k <= 300; ++k) {
        for (int i = 0; i <= k % 3; ++i) t += h;
        const State steps = run.advance(t, h);
        ASSERT_EQ(steps.size(), static_cast<std::size_t>(1 + k % 3)) << t0 << " " << h << " " << k;
        ASSERT_NEAR(steps.back() / h, 1, 1e-3);
      }
      EXPECT_NEAR(outcome_of(run.integrator).z[0], t - t0, 1e-11);
    }
  }
}

TEST(Advance, OnlySetsTheClockWhereTheStepsHaveArrived) {
  Listed run(0);
  ok(contact_integrator_step(run.integrator.get(), 0.1, 3));
  EXPECT_EQ(run.advance(0.3, 0.1), State{});
}

TEST(Advance, DoesNotStallOnStepsBelowTheResolutionOfTime) {
  Listed run(1e9);
  const double t_end = 1e9 + 1e-5;
  EXPECT_NEAR(static_cast<double>(run.advance(t_end, 1e-8).size()), 1000, 12);
  EXPECT_NEAR(outcome_of(run.integrator).z[0], t_end - 1e9, 1e-18);
}

TEST(Advance, KeepsTheClockOverTenMillionSteps) {
  const auto integrator = make_integrator({"p", {}, {0, 0, 0}}, "order=1");
  ok(contact_integrator_step(integrator.get(), 0.1, 10'000'000));
  EXPECT_DOUBLE_EQ(time_of(integrator), 1e6);
  const Outcome there = outcome_of(integrator);
  ok(contact_integrator_advance(integrator.get(), 1e6, 0.1));
  EXPECT_EQ(outcome_of(integrator), there);
}

TEST(Advance, InSeveralCallsOnTheGridHasTheBitsOfOne) {
  const auto parts = make_integrator(kPendulum);
  for (int k = 1; k <= 30; ++k) ok(contact_integrator_advance(parts.get(), k / 10.0, 0.1));
  const auto whole = make_integrator(kPendulum);
  ok(contact_integrator_step(whole.get(), 0.1, 30));
  EXPECT_EQ(outcome_of(parts), outcome_of(whole));
}

TEST(Advance, ReachesTheSolutionInBothDirectionsAloneAndAsAMember) {
  for (const double t_end : {2.37, -2.37}) {
    const auto integrator = make_integrator(kPendulum);
    const auto ensemble = make_ensemble(integrator, {kPendulum.z0});
    ok(contact_integrator_advance(integrator.get(), t_end, 0.05));
    ok(contact_ensemble_advance(ensemble.get(), t_end, 0.05));
    EXPECT_LT(distance(outcome_of(integrator), solution(kPendulum, t_end)), 1e-12);
    EXPECT_LT(distance(outcomes_of(ensemble, 1)[0], solution(kPendulum, t_end)), 1e-12);
    double t = 0;
    ok(contact_ensemble_get_times(ensemble.get(), &t, 1));
    EXPECT_EQ(t, t_end);
  }
}

TEST(Advance, RefusesWhatCannotBeReached) {
  const auto integrator = make_integrator(kPendulum);
  const auto advance = [&](double t_end, double h) { return contact_integrator_advance(integrator.get(), t_end, h); };
  EXPECT_TRUE(failed_with(advance(NAN, 0.1), CONTACT_ERROR_ARGUMENT, {"end time"}));
  EXPECT_TRUE(failed_with(advance(INFINITY, 0.1), CONTACT_ERROR_ARGUMENT, {"end time"}));
  EXPECT_TRUE(failed_with(advance(0, 0), CONTACT_ERROR_ARGUMENT, {"not zero"}));
  EXPECT_TRUE(failed_with(advance(1, NAN), CONTACT_ERROR_ARGUMENT, {"finite"}));
  EXPECT_TRUE(failed_with(advance(1e300, 1e-300), CONTACT_ERROR_ARGUMENT, {"clock"}));
  EXPECT_EQ(time_of(integrator), 0);
}

contact_status sample(const IntegratorHandle& integrator, double t_end, double h, const State& times,
                      const char* formulas, State& values) {
  return contact_integrator_sample(integrator.get(), t_end, h, times.data(), length_of(times), formulas, values.data(),
                                   length_of(values));
}

TEST(Sample, GivesWhatAdvancingWouldAndLeavesTheRunAsItWas) {
  for (const std::string& backend : backends()) {
    for (const double sign : {1, -1}) {
      State times{0, 0.01, 0.02, 0.3, 0.3, 0.77, 2.0, 2.01, 2.03};
      for (double& t : times) t *= sign;
      State values(3 * times.size());
      const auto sampled = make_integrator(kPendulum, backend);
      ok(sample(sampled, times.back(), 0.1, times, nullptr, values));
      const auto plain = make_integrator(kPendulum, backend);
      for (std::size_t i = 0; i < times.size(); ++i) {
        ok(contact_integrator_set_state(plain.get(), 0, kPendulum.z0.data(), 3));
        ok(contact_integrator_advance(plain.get(), times[i], 0.1));
        EXPECT_EQ(State(&values[3 * i], &values[3 * i] + 3), outcome_of(plain).z) << times[i];
      }
      EXPECT_EQ(outcome_of(sampled), outcome_of(plain));
    }
  }
}

TEST(Sample, HasTheOrderOfTheScheme) {
  const auto integrator = make_integrator(kPendulum, "order=4");
  const auto error_with = [&](double h) {
    State values(4);
    ok(contact_integrator_set_state(integrator.get(), 0, kPendulum.z0.data(), 3));
    ok(sample(integrator, 4, h, {3.1415}, "x; u; p; log_conformal", values));
    return distance({{values[0], values[1], values[2]}, values[3]}, solution(kPendulum, 3.1415));
  };
  EXPECT_NEAR(std::log2(error_with(0.1) / error_with(0.05)), 4, 0.3);
}

TEST(Sample, LeavesNanBeyondAFailure) {
  const auto integrator = make_integrator({"-u^2", {}, {0, 1, 0}});  // u = 1/(1 − t)
  State values(4, 7);
  EXPECT_EQ(sample(integrator, 2, 0.3, {0.5, 0.9, 0.95, 1.5}, "u", values), CONTACT_ERROR_BLOW_UP);
  EXPECT_NEAR(values[0], 2, 1e-14);
  EXPECT_NEAR(values[1], 10, 1e-12);
  EXPECT_TRUE(std::isnan(values[2]) && std::isnan(values[3]));
  EXPECT_NEAR(time_of(integrator), 0.9, 1e-15);
}

TEST(Sample, RefusesTimesThatTheRunDoesNotMeet) {
  const auto integrator = make_integrator(kPendulum);
  State values(2, 7);
  EXPECT_TRUE(
      failed_with(sample(integrator, 1, 0.1, {0.5, 1.5}, "x", values), CONTACT_ERROR_ARGUMENT, {"time 1", "1.5"}));
  EXPECT_TRUE(failed_with(sample(integrator, 1, 0.1, {0.5, 0.4}, "x", values), CONTACT_ERROR_ARGUMENT, {"sort"}));
  EXPECT_TRUE(failed_with(sample(integrator, 1, 0.1, {NAN, 1}, "x", values), CONTACT_ERROR_ARGUMENT, {"nan"}));
  EXPECT_TRUE(failed_with(sample(integrator, 1, 0.1, {0.5}, "x", values), CONTACT_ERROR_ARGUMENT, {"length is 2"}));
  EXPECT_EQ(values, State(2, 7));
  EXPECT_EQ(time_of(integrator), 0);
  ok(sample(integrator, 0.3, 0.1, {0.1, 3 * 0.1}, "x", values));
  EXPECT_EQ(values[1], outcome_of(integrator).z[0]);
}

TEST(Sample, ServesAnEnsembleWithItsOwnParametersAndFailures) {
  const auto integrator = make_integrator({"-a*u^2", {{"a", 1}}, {0, 1, 0}});
  const auto made = [&] {
    auto ensemble = make_ensemble(integrator, std::vector<State>(3, {0, 1, 0}));
    const State a{0.1, 1, -1};
    ok(contact_ensemble_set_parameter(ensemble.get(), "a", a.data(), 3));
    return ensemble;
  };
  const auto sampled = made();
  const State times{0.5, 1.7};
  State values(12);
  EXPECT_EQ(contact_ensemble_sample(sampled.get(), 2, 0.3, times.data(), 2, "1/u; a*t", values.data(), 12),
            CONTACT_ERROR_MEMBERS_FAILED);
  EXPECT_TRUE(std::isnan(values[8]) && std::isnan(values[9]));
  for (const std::size_t i : {0U, 2U, 4U, 6U, 10U}) {
    EXPECT_NEAR(values[i], 1 - values[i + 1], 1e-14) << i;
  }
  EXPECT_DOUBLE_EQ(values[11], -1.7);

  const auto plain = made();
  EXPECT_EQ(contact_ensemble_advance(plain.get(), 2, 0.3), CONTACT_ERROR_MEMBERS_FAILED);
  EXPECT_EQ(outcomes_of(sampled, 3), outcomes_of(plain, 3));
  ok(contact_ensemble_evaluate(plain.get(), "t", values.data(), 3));
  EXPECT_EQ(State(values.begin(), values.begin() + 3), (State{2, 3 * 0.3, 2}));
}

TEST(Evaluate, KnowsHAndTheConformalFactor) {
  const auto integrator = make_integrator(kPendulum, "", {"p^2/2 - cos(x)", "g*u - 0.3*x*cos(t) | lift=rk4"});
  ok(contact_integrator_advance(integrator.get(), 2, 0.01));
  Problem at = kPendulum;
  at.z0 = outcome_of(integrator).z;
  at.t0 = 2;
  State values(3);
  ok(contact_integrator_evaluate(integrator.get(), "H; exp(log_conformal); g*t + p", values.data(), 3));
  EXPECT_NEAR(values[0], value_at(at), 1e-15);
  EXPECT_NEAR(values[1], std::exp(-0.2), 1e-12);
  EXPECT_DOUBLE_EQ(values[2], 0.2 + at.z0[2]);

  const auto hubble = make_integrator({"p^2/2 + 3*H*u", {{"H", 0.7}}, {1, 1, 1}});
  ok(contact_integrator_evaluate(hubble.get(), "H", values.data(), 1));
  EXPECT_EQ(values[0], 0.7);
}

TEST(Evaluate, RefusesWhatHasNoValue) {
  const auto integrator = make_integrator(kPendulum);
  double value = 0;
  const auto evaluate = [&](const char* text) {
    return contact_integrator_evaluate(integrator.get(), text, &value, 1);
  };
  EXPECT_TRUE(failed_with(evaluate("q^2"), CONTACT_ERROR_PARAMETER, {"\"q\"", "write x"}));
  EXPECT_TRUE(failed_with(evaluate("2x"), CONTACT_ERROR_FORMULA, {"2*x"}));
  EXPECT_TRUE(failed_with(evaluate("x; p"), CONTACT_ERROR_ARGUMENT, {"2 values"}));
  EXPECT_TRUE(failed_with(contact_integrator_evaluate(Listed(0).integrator.get(), "H", &value, 1),
                          CONTACT_ERROR_UNSUPPORTED, {"flow_callback1"}));
}

struct Reports {
  Reports(std::size_t at, contact_status with) : last(at), answer(with) {}

  static contact_status note(void* user, double t, double fraction) {
    auto& self = *static_cast<Reports*>(user);
    self.times.push_back(t);
    self.fractions.push_back(fraction);
    EXPECT_EQ(std::this_thread::get_id(), self.thread);
    if (self.times.size() < self.last) return CONTACT_OK;
    if (self.answer == 0) throw std::runtime_error("no");
    return self.answer;
  }

  std::size_t last;
  contact_status answer;
  State times;
  State fractions;
  std::thread::id thread = std::this_thread::get_id();
};

TEST(Progress, ReportsCancelsAndChangesNoBit) {
  const auto plain = make_integrator(kPendulum);
  ok(contact_integrator_advance(plain.get(), 10.1, 0.25));
  for (const auto& [answer, status] :
       {std::pair<int, int>{1, CONTACT_ERROR_CANCELLED}, {-7, -7}, {0, CONTACT_ERROR_CALLBACK}}) {
    const auto integrator = make_integrator(kPendulum);
    Reports reports{3, answer};
    ok(contact_integrator_set_progress(integrator.get(), Reports::note, &reports, "every=8"));
    EXPECT_TRUE(failed_with(contact_integrator_advance(integrator.get(), 10.1, 0.25), status, {"progress", "t = 6"}));
    EXPECT_EQ(reports.times, (State{2, 4, 6}));
    EXPECT_NEAR(reports.fractions.back(), 6 / 10.1, 1e-15);
    EXPECT_EQ(time_of(integrator), 6);
    ok(contact_integrator_set_progress(integrator.get(), nullptr, nullptr, nullptr));
    ok(contact_integrator_advance(integrator.get(), 10.1, 0.25));
    EXPECT_EQ(outcome_of(integrator), outcome_of(plain));
  }
}

TEST(Progress, ByDefaultCanEndACallThatWouldTakeYears) {
  const auto integrator = make_integrator(kPendulum);
  const auto ensemble = make_ensemble(integrator, std::vector<State>(200, kPendulum.z0));
  Reports reports{1, 1};
  ok(contact_integrator_set_progress(integrator.get(), Reports::note, &reports, nullptr));
  ok(contact_ensemble_set_progress(ensemble.get(), Reports::note, &reports, nullptr));
  EXPECT_EQ(contact_integrator_step(integrator.get(), 0.5, 1'000'000'000'000'000), CONTACT_ERROR_CANCELLED);
  EXPECT_EQ(contact_ensemble_step(ensemble.get(), 0.5, 1'000'000'000'000'000), CONTACT_ERROR_CANCELLED);
  ASSERT_EQ(reports.times.size(), 2U);
  EXPECT_EQ(time_of(integrator), reports.times[0]);

  const auto plain = make_ensemble(integrator, {kPendulum.z0});
  ok(contact_ensemble_advance(plain.get(), reports.times[1], 0.5));
  EXPECT_EQ(outcomes_of(ensemble, 200).back(), outcomes_of(plain, 1).back());
}

}  // namespace
}  // namespace contact::testing
