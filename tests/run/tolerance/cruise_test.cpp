// The steps that a kernel chooses by itself, for collocation and for splittings.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "run/integrator.hpp"
#include "run/tolerance/cruise.hpp"
#include "support/handles.hpp"
#include "support/variable.hpp"

namespace contact::testing {
namespace {

struct Leg {
  Problem from;
  double t1;
  State end;
};

// The steps that the kernel takes toward t_end, up to the first one that it gives up on.
std::vector<Leg> legs_of(const Problem& problem, double t_end, const std::string& options) {
  Hamiltonian hamiltonian(problem.n());
  hamiltonian.add_formula(problem.formula, "");
  const Integrator integrator(hamiltonian, options);
  const Method& method = *integrator.method();
  Cruise cruise = Cruise::of(method, false).value();
  State record = problem.z0;
  record.resize(method.plan().record_size());
  const auto state = [&] { return State(record.begin(), record.begin() + length_of(problem.z0)); };
  Clock clock(problem.t0);
  Pace pace;
  std::vector<Leg> legs;
  while (clock.now() != t_end) {
    std::size_t steps = 1;
    cruise.launch(0, record.data(), clock, pace, {t_end, 0, steps, std::nullopt});
    cruise.run();
    const std::optional<ChosenStep> step = cruise.land(0, record.data(), clock, pace, steps);
    if (!step) break;
    const Problem from{problem.formula, {}, state(), clock.now()};
    step->take(record.data(), clock, pace);
    legs.push_back({from, clock.now(), state()});
  }
  return legs;
}

const std::vector<Problem> kSmooth{
    {"p^2/2 - cos(x) + 0.1*u", {}, {2.5, 0, 0}},
    {"(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2)", {}, {1.8, 0, 0, 0, 1.0 / 3}},
    {"exp((p^2+x^2)/4)*cosh(u/2)", {}, {1, 0, 1}},
    {"p^2/2 + x^2/2 + 3*u - x*sin(4*t)", {}, {0, 0, 0}},
    // A weak force that is much sharper than the motion, which the strong force alone would hide.
    {"p^2/2 + x^2/2 + 1e-7/(0.2 + x^2)", {}, {1, 0, 0}},
    // The middle mass rests, but for rounding.
    {"(p1^2+p2^2+p3^2)/2 + (x1-x2)^4 + (x3*3-x2*3)^4/81 + x1^2 + x3^2", {}, {-0.7, 0, 0.7, 0, 0, 0, 0}},
};

TEST(Cruise, KeepsEveryStepOfASmoothRunWithinTheTolerance) {
  for (const Problem& problem : kSmooth) {
    for (const auto& [method, tolerance] : {std::pair{"order=16", 1e-6},
                                            {"order=16", 1e-12},
                                            {"order=8", 1e-8},
                                            {"order=6", 1e-7},
                                            {"scheme=bce_a19", 1e-11}}) {
      const bool splits = std::string_view(method) == "order=6" || method[0] == 's';
      if (splits && problem.formula.find("cosh") != std::string::npos) continue;  // that H has no exact flows
      SCOPED_TRACE(fmt::format("{} with {} at {}", problem.formula, method, tolerance));
      const std::vector<Leg> legs = legs_of(problem, 8, fmt::format("{} tolerance={}", method, tolerance));
      ASSERT_FALSE(legs.empty());
      EXPECT_EQ(legs.back().t1, 8);
      EXPECT_LT(legs.size(), 500U);
      for (const Leg& leg : legs) {
        const Outcome exact = solution(leg.from, leg.t1, 8);
        const Outcome middle = solution(leg.from, (leg.from.t0 + leg.t1) / 2, 4);
        for (std::size_t i = 0; i < leg.end.size(); ++i) {
          const double size = std::max({std::abs(leg.from.z0[i]), std::abs(middle.z[i]), std::abs(exact.z[i])});
          EXPECT_LE(std::abs(leg.end[i] - exact.z[i]), tolerance * size + 1e-14) << i << " at t = " << leg.t1;
        }
      }
    }
  }
}

TEST(Cruise, GivesUpBeforeAKinkOrAThinWall) {
  for (const char* options : {"tolerance=1e-10", "order=6 tolerance=1e-6"}) {
    const std::vector<Leg> legs = legs_of({"p^2/2 + sqrt(x^2)", {}, {0.5, 0, 0}}, 2, options);
    ASSERT_FALSE(legs.empty());
    EXPECT_LT(legs.back().t1, 1) << options;
    const Outcome turned = advanced_member({"p^2/2 + 1e-12/(1e-13 + (x-1)^2)", {}, {0, 0, 1}}, 2, options);
    EXPECT_NEAR(turned.z[2], -1, 1e-4) << options;
  }
}

// The force has lost most of its digits by the end, and no shorter step would bring them back.
TEST(Cruise, IsNotSlowedByRoundingNoise) {
  for (const char* options : {"tolerance=auto", "order=6 tolerance=1e-8"}) {
    const std::vector<Leg> legs = legs_of({"p^2/2 + (1-exp(-x))^2 + u", {}, {0.5, 0, 0}}, 60, options);
    ASSERT_FALSE(legs.empty());
    EXPECT_EQ(legs.back().t1, 60) << options;
    EXPECT_LT(legs.size(), 1000U) << options;
    EXPECT_LT(std::abs(legs.back().end[0]), 1e-12) << options;
  }
}

// The members take very different numbers of steps, so the lanes are filled again at different times. Some pass a kink,
// and one falls into a singularity.
void expect_the_same_bits_in_any_lane(const std::string& options) {
  const Problem problem{"p^2/2 + x^4/4 + sqrt((x-2)^2)/10 - 1/(x+30)^4 + g*u", {{"g", 0}}, {0, 0, 0}};
  std::vector<State> starts;
  State gammas;
  for (int i = 0; i < 41; ++i) {
    starts.push_back({i == 5 ? -29.9 : 0.19 * ((i * 8) % 21), 0, 0});
    gammas.push_back(0.01 * i);
  }
  const auto integrator = make_integrator(problem, options);
  const auto all = make_ensemble(integrator, starts);
  ok(contact_ensemble_set_parameter(all.get(), "g", gammas.data(), length_of(gammas)));
  ok(contact_ensemble_set_progress(
      all.get(), [](void*, double, double) -> contact_status { return CONTACT_OK; }, nullptr, "every=7"));
  EXPECT_EQ(contact_ensemble_advance(all.get(), 6, 0), CONTACT_ERROR_MEMBERS_FAILED);
  for (std::size_t i = 0; i < starts.size(); i += 5) {
    ok(contact_integrator_set_parameter(integrator.get(), "g", gammas[i]));
    const auto alone = make_ensemble(integrator, {starts[i]});
    EXPECT_EQ(contact_ensemble_advance(alone.get(), 6, 0), i == 5 ? CONTACT_ERROR_MEMBERS_FAILED : CONTACT_OK);
    EXPECT_EQ(outcomes_of(alone, 1).front(), outcomes_of(all, starts.size())[i]) << i;
  }
}

TEST(Cruise, GivesAMemberTheSameBitsInAnyLane) {
  for (const std::string& backend : backends()) {
    expect_the_same_bits_in_any_lane("tolerance=1e-10 " + backend);
    expect_the_same_bits_in_any_lane("tolerance=1e-4 " + backend);
  }
}

TEST(Cruise, SplitsForAnEnsembleAtARoughTolerance) {
  const Problem problem{"p^2/2 + k*x^4 + 0.1*u - x*cos(t)", {{"k", 0.3}}, {1, 0, 0}};
  const auto integrator = make_integrator(problem, "tolerance=1e-5");
  const auto ensemble = make_ensemble(integrator, {problem.z0});
  EXPECT_NE(description(integrator).find("scheme: gauss16"), std::string::npos);
  EXPECT_NE(description(ensemble).find("why: not collocation: for an ensemble"), std::string::npos);
  const State times{1.7, 5};
  State samples(6);
  ok(contact_ensemble_sample(ensemble.get(), 5, 0, times.data(), 2, nullptr, samples.data(), 6));
  EXPECT_NEAR(samples[0], solution(problem, 1.7).z[0], 1e-6);
  EXPECT_LT(distance(outcomes_of(ensemble, 1).front(), solution(problem, 5)), 1e-6);
}

TEST(Cruise, IsWhatATolerancePicks) {
  const auto plan = [](const std::string& formula, const std::string& options) {
    return description(make_integrator({formula, {}, {1, 0, 0}}, options));
  };
  const auto has = [](const std::string& text, const std::string& words) {
    return text.find(words) != std::string::npos;
  };
  EXPECT_TRUE(has(plan("p^2 + x^4", "tolerance=1e-6"), "scheme: gauss16"));
  EXPECT_TRUE(has(plan("p^2 + x^4", "tolerance=1e-6"), "why: chose collocation"));
  EXPECT_TRUE(has(plan("p^2 + x^4", "tolerance=auto order=10"), "scheme: gauss10"));
  EXPECT_TRUE(has(plan("p^2 + x^4", "tolerance=auto scheme=bce_a17"), "scheme: bce_a17"));
  EXPECT_TRUE(has(plan("p^2 + x^4", "tolerance=1e-6 order=4"), "order: 4"));
  EXPECT_TRUE(has(plan("p^2 + x^2 + u", "tolerance=1e-6"), "a step of any size is exact"));
}

}  // namespace
}  // namespace contact::testing
