// Random sequences of calls. A handle that is also read, sampled, saved, loaded and given bad input must keep the bits
// of a twin that gets only the calls which move it.
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "support/handles.hpp"
#include "support/process.hpp"
#include "support/random.hpp"

namespace contact::testing {
namespace {

class Sequence : public ::testing::TestWithParam<unsigned> {
 protected:
  static constexpr int kCalls = 150;

  double number() { return random_.between(-8, 8) / 10.0; }
  double step_size() { return (random_.between(0, 3) == 0 ? -0.01 : 0.01) * random_.between(1, 3); }
  const char* parameter() { return std::next(problem_.parameters.begin(), random_.between(0, 1))->first.c_str(); }

  // Now and then it is one from which a step fails.
  State state() {
    State z(size_);
    for (double& value : z) value = random_.between(0, 30) == 0 ? 1e200 : number();
    return z;
  }

  Random random_{GetParam()};
  Problem problem_ = [this] {
    Problem problem = random_.problem();
    problem.formula = GetParam() % 4 < 2 ? random_.polynomial() : random_.smooth();
    return problem;
  }();
  std::size_t size_ = problem_.z0.size();
  std::string backend_ = backends()[GetParam() % backends().size()];
  ScratchFile file_;
};

class IntegratorSequence : public Sequence {
 protected:
  // Returns the status that each of the two got.
  std::array<contact_status, 2> move() {
    const auto both = [this](auto call, auto... arguments) {
      return std::array{call(busy_.get(), arguments...), call(twin_.get(), arguments...)};
    };
    const double h = step_size();
    const double t_end = time_of(twin_, size_) + number();
    const int steps = random_.between(0, 40);
    switch (random_.between(0, 11)) {
      case 0: return both(contact_integrator_set_state, number(), state().data(), length_of(problem_.z0));
      case 1: return both(contact_integrator_set_parameter, parameter(), number());
      case 2: return both(contact_integrator_add_event, "sin(9*t) - x1", steps % 2 == 0 ? "stop=yes" : "");
      case 3: return both(contact_integrator_clear_events);
      case 4: return both(contact_integrator_advance, t_end, h);
      case 5:
      case 6: {
        const double middle = (time_of(twin_, size_) + t_end) / 2;
        State z(size_);
        return {contact_integrator_sample(busy_.get(), t_end, h, &middle, 1, nullptr, z.data(), length_of(z)),
                contact_integrator_advance(twin_.get(), t_end, h)};
      }
      default: break;
    }
    contact_status status = CONTACT_OK;
    for (int i = 0; i < steps && status == CONTACT_OK; ++i) status = contact_integrator_step(busy_.get(), h, 1);
    return {status, contact_integrator_step(twin_.get(), h, steps)};
  }

  void disturb() {
    contact_integrator* busy = busy_.get();
    State z = state();
    z.back() = std::nan("");
    switch (random_.between(0, 15)) {
      case 0:
        ok(contact_integrator_save(busy, file_.path()));
        busy_ = loaded(file_.path(), backend_);
        break;
      case 1: ok(contact_integrator_evaluate(busy, "H; log_conformal", z.data(), 2)); break;
      case 2: EXPECT_EQ(description(busy_), description(twin_)); break;
      case 3: EXPECT_EQ(contact_integrator_set_state(busy, 0, z.data(), length_of(z)), CONTACT_ERROR_ARGUMENT); break;
      case 4: EXPECT_EQ(contact_integrator_set_parameter(busy, parameter(), z.back()), CONTACT_ERROR_ARGUMENT); break;
      case 5: EXPECT_EQ(contact_integrator_step(busy, step_size(), -1), CONTACT_ERROR_ARGUMENT); break;
      case 6: EXPECT_EQ(contact_integrator_advance(busy, 1e300, 0.1), CONTACT_ERROR_ARGUMENT); break;
      case 7: EXPECT_EQ(contact_integrator_add_event(busy, "x1 - unknown", ""), CONTACT_ERROR_PARAMETER); break;
      case 8: ok(contact_integrator_set_progress(busy, go_on, nullptr, "every=3")); break;
      case 9: ok(contact_integrator_set_progress(busy, nullptr, nullptr, "")); break;
      default: break;
    }
  }

  static contact_status go_on(void* /*user*/, double /*t*/, double /*fraction*/) { return CONTACT_OK; }

  IntegratorHandle busy_ = make_integrator(problem_, "order=2 " + backend_);
  IntegratorHandle twin_ = make_integrator(problem_, "order=2 " + backend_);
};

TEST_P(IntegratorSequence, KeepsTheBitsOfAnUndisturbedTwin) {
  for (int call = 0; call < kCalls; ++call) {
    SCOPED_TRACE(problem_.formula + ", call " + std::to_string(call));
    disturb();
    const auto [of_busy, of_twin] = move();
    ASSERT_EQ(of_busy, of_twin) << contact_last_error();
    ASSERT_NE(of_busy, CONTACT_ERROR_INTERNAL);
    ASSERT_EQ(outcome_of(busy_, size_), outcome_of(twin_, size_));
    ASSERT_EQ(time_of(busy_, size_), time_of(twin_, size_));
    if (call % 7 != 0) continue;
    ASSERT_EQ(zeros_of(busy_).times, zeros_of(twin_).times);
  }
}

// The twin has one member, which is the last of the busy one.
class EnsembleSequence : public Sequence {
 protected:
  static constexpr std::size_t kMembers = 70;

  void move() {
    const double h = step_size();
    const int steps = random_.between(0, 20);
    State values;
    switch (random_.between(0, 7)) {
      case 0:
        while (values.size() < kMembers * size_) {
          for (const double value : state()) values.push_back(value);
        }
        ok(contact_ensemble_set_states(busy_.get(), h, values.data(), length_of(values)));
        ok(contact_ensemble_set_states(twin_.get(), h, &values[values.size() - size_], length_of(problem_.z0)));
        return;
      case 1: {
        const char* name = parameter();
        while (values.size() < (steps % 2 == 0 ? kMembers : 1)) values.push_back(number());
        ok(contact_ensemble_set_parameter(busy_.get(), name, values.data(), length_of(values)));
        ok(contact_ensemble_set_parameter(twin_.get(), name, &values.back(), 1));
        return;
      }
      case 2: {
        const double t_end = number();
        values.resize(kMembers);
        stepped(contact_ensemble_sample(busy_.get(), t_end, h, &t_end, 1, "H", values.data(), length_of(values)));
        return stepped(contact_ensemble_advance(twin_.get(), t_end, h));
      }
      default:
        for (int i = 0; i < steps; ++i) stepped(contact_ensemble_step(busy_.get(), h, 1));
        stepped(contact_ensemble_step(twin_.get(), h, steps));
    }
  }

  static void stepped(contact_status status) { ok(status == CONTACT_ERROR_MEMBERS_FAILED ? CONTACT_OK : status); }

  std::tuple<Outcome, contact_status, double> last_of(const EnsembleHandle& ensemble, std::size_t count) const {
    std::vector<contact_status> statuses(count);
    State times(count);
    ok(contact_ensemble_get_status(ensemble.get(), statuses.data(), length_of(times)));
    ok(contact_ensemble_get_times(ensemble.get(), times.data(), length_of(times)));
    return {outcomes_of(ensemble, count, size_).back(), statuses.back(), times.back()};
  }

  // The integrators are freed first.
  EnsembleHandle made(std::size_t count) const {
    return make_ensemble(make_integrator(problem_, "order=2 " + backend_), std::vector(count, problem_.z0));
  }

  EnsembleHandle busy_ = made(kMembers);
  EnsembleHandle twin_ = made(1);
};

TEST_P(EnsembleSequence, KeepsTheBitsOfALoneMember) {
  for (int call = 0; call < kCalls / 3; ++call) {
    SCOPED_TRACE(problem_.formula + ", call " + std::to_string(call));
    if (random_.between(0, 20) == 0) {
      ok(contact_ensemble_save(busy_.get(), file_.path()));
      busy_ = loaded_ensemble(file_.path(), backend_);
    }
    EXPECT_EQ(contact_ensemble_step(busy_.get(), 0, 1), CONTACT_ERROR_ARGUMENT);
    move();
    ASSERT_EQ(last_of(busy_, kMembers), last_of(twin_, 1));
  }
}

INSTANTIATE_TEST_SUITE_P(Seeded, IntegratorSequence, ::testing::Range(0U, 12U));
INSTANTIATE_TEST_SUITE_P(Seeded, EnsembleSequence, ::testing::Range(0U, 8U));

}  // namespace
}  // namespace contact::testing
