// Runs that choose their own steps: with every kind of plan, and with all that a run can carry.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/numeric.hpp"
#include "support/variable.hpp"

namespace contact::testing {
namespace {

const Problem kDriven{"p^2/2 - cos(x) + g*u - 0.3*x*cos(t)", {{"g", 0.1}}, {0.5, 0, 1}};

contact_status cancel_at_once(void* /*user*/, double /*t*/, double /*fraction*/) { return 1; }

contact_status pendulum_potential(void* calls, double /*t*/, const double* x, std::int64_t /*length*/, double* value,
                                  double* slope) {
  *value = 1 - std::cos(*x);
  *slope = std::sin(*x);
  return --*static_cast<std::int64_t*>(calls) == 0 ? -7 : CONTACT_OK;
}

contact_status exact_kick(void* /*user*/, double /*t*/, double h, double* z, std::int64_t /*length*/, double* c) {
  z[1] -= h * (1 - std::cos(z[0]));
  z[2] -= h * std::sin(z[0]);
  *c = 1;
  return CONTACT_OK;
}

TEST(ATolerance, IsRefusedOutsideItsRange) {
  const auto hamiltonian = make_hamiltonian({"p"});
  for (const char* options : {"tolerance=9e-17", "tolerance=0", "tolerance=1", "tolerance=nan", "tolerance=tight"}) {
    contact_integrator* made = nullptr;
    EXPECT_TRUE(failed_with(contact_integrator_create(hamiltonian.get(), options, &made), CONTACT_ERROR_OPTION,
                            {"tolerance", "round-off"}));
  }
  const auto integrator = make_integrator(kDriven, "tolerance=auto");
  EXPECT_NE(description(integrator).find("tolerance: 1e-15"), std::string::npos);
  EXPECT_TRUE(
      failed_with(contact_integrator_advance(integrator.get(), 1, NAN), CONTACT_ERROR_ARGUMENT, {"largest step"}));
  EXPECT_TRUE(failed_with(contact_integrator_advance(integrator.get(), INFINITY, 0), CONTACT_ERROR_ARGUMENT, {"end"}));
  EXPECT_EQ(contact_integrator_advance(make_integrator(kDriven).get(), 1, 0), CONTACT_ERROR_ARGUMENT);
}

TEST(ATolerance, KeepsTheSchemeThatWasNamedAndLeavesStepAlone) {
  for (const std::string named : {"order=2", "order=6", "order=16", "scheme=yoshida4", "scheme=bce_a19"}) {
    const auto integrator = make_integrator(kDriven, named + " tolerance=1e-9");
    const std::string plan = description(make_integrator(kDriven, named));
    EXPECT_EQ(description(integrator).rfind(plan.substr(0, plan.find("parameters:")), 0), 0U);
    EXPECT_EQ(restarted(integrator, kDriven, 5, 20), integrate(kDriven, 5, 20, named));
    EXPECT_LT(distance(advanced(kDriven, 5, named + " tolerance=1e-9"), solution(kDriven, 5)), 2e-6);
  }
}

TEST(ATolerance, WorksWithEveryLiftAndGadget) {
  const std::vector<std::tuple<const char*, const char*, double>> runs{
      {"double_well", "lift=gauss", 1e-11},
      {"double_well", "gadget=conjugate", 1e-10},
      {"smooth_coefficient", "surrogate=chebyshev degree=14 box=-1:1", 1e-9},
      {"nonseparable_strict", "lift=verlet", 1e-11},
      {"van_der_pol_many_poles", "lift=rk4", 1e-9},
      {"van_der_pol_many_poles", "lift=adams", 1e-9},
      {"van_der_pol_many_poles", "lift=dop853", 1e-10},
      {"van_der_pol_many_poles", "lift=gauss", 1e-11}};
  for (const auto& [name, options, error] : runs) {
    auto [problem, t1, end] = reference_case(name);
    problem.formula += std::string(" | ") + options;
    EXPECT_LT(distance(advanced(problem, t1, "tolerance=1e-12"), end), error) << options;
  }
  auto [well, t1, end] = reference_case("double_well");
  well.formula += " | gadget=symmetric";
  EXPECT_LT(distance(advanced(well, t1, "tolerance=1e-6"), end), 1e-3);
}

// Once the pendulum has decayed, the value of the callback is all rounding.
TEST(ATolerance, WorksWithCallbacksAndPassesOnTheirErrors) {
  const Problem pendulum{"p^2/2 + 1 - cos(x) + u", {}, {2, 0, 0}};
  std::int64_t calls = 0;
  const auto by_function = make_hamiltonian({"p^2/2 + u"});
  ok(contact_hamiltonian_add_function(by_function.get(), "potential", pendulum_potential, &calls, nullptr));
  const auto by_method = make_hamiltonian({"p^2/2 + u"});
  ok(contact_hamiltonian_add_method(by_method.get(), "flow", exact_kick, nullptr, nullptr));
  for (const auto* hamiltonian : {&by_function, &by_method}) {
    const auto integrator = make_integrator(*hamiltonian, pendulum, "tolerance=1e-14");
    EXPECT_LT(step_ends(integrator, 60).size(), 1000U);
    EXPECT_NEAR(outcome_of(integrator).z[0] / solution(pendulum, 60, 300).z[0], 1, 1e-10);
  }
  calls = 3000;
  const auto failing = make_integrator(by_function, pendulum, "tolerance=1e-14");
  EXPECT_TRUE(failed_with(contact_integrator_advance(failing.get(), 60, 0), -7, {"potential_callback2"}));
  EXPECT_LT(distance(outcome_of(failing), solution(pendulum, time_of(failing))), 1e-13);
}

IntegratorHandle with_potential(const Problem& problem, const std::string& options, contact_function potential) {
  const auto hamiltonian = make_hamiltonian({problem.formula});
  ok(contact_hamiltonian_add_function(hamiltonian.get(), "potential", potential, nullptr, nullptr));
  return make_integrator(hamiltonian, problem, options);
}

// The period is 8, and the force jumps twice in each.
TEST(ATolerance, FindsAKinkInACallbackWhereverItFallsInAStep) {
  const auto vee = [](void*, double, const double* x, std::int64_t, double* value, double* slope) -> contact_status {
    *value = std::abs(*x);
    *slope = std::copysign(1, *x);
    return CONTACT_OK;
  };
  for (const char* order : {"", "order=2", "order=6", "order=10"}) {
    const auto integrator = with_potential({"p^2/2", {}, {2, 0, 0}}, std::string("tolerance=1e-14 ") + order, vee);
    ok(contact_integrator_advance(integrator.get(), order == std::string("order=2") ? 8 : 800, 0));
    EXPECT_NEAR(outcome_of(integrator).z[2], 0, 1e-7) << order;
  }
}

TEST(ATolerance, LetsARunDecayIntoTheRoundingOfACallback) {
  const auto morse = [](void*, double, const double* x, std::int64_t, double* value, double* slope) -> contact_status {
    *value = std::pow(1 - std::exp(-*x), 2);
    *slope = 2 * (1 - std::exp(-*x)) * std::exp(-*x);
    return CONTACT_OK;
  };
  const auto integrator = with_potential({"p^2/2 + u", {}, {1, 0, 0}}, "tolerance=auto", morse);
  ok(contact_integrator_advance(integrator.get(), 30, 0));
  EXPECT_NEAR(outcome_of(integrator).z[0], solution({"p^2/2 + u + (1 - exp(-x))^2", {}, {1, 0, 0}}, 30, 300).z[0],
              1e-15);
  EXPECT_LT(step_ends(integrator, 120).size(), 5000U);
  EXPECT_NEAR(outcome_of(integrator).z[0], 0, 1e-15);
}

TEST(VariableSteps, AreAContactMapWhenTheyAreHeldFixed) {
  const Problem problem = reference_case("double_well").problem;
  const auto integrator = make_integrator(problem, "tolerance=1e-2 order=2");
  State ends = step_ends(integrator, 2);
  ends.push_back(2);
  const Outcome end = outcome_of(integrator);
  State parts;
  for (std::size_t k = 0; k < ends.size(); ++k)
    parts.insert(parts.end(), 4, (ends[k] - (k == 0 ? 0 : ends[k - 1])) / 4);
  const auto replayed = as_map(integrator, 0, parts);
  EXPECT_GT(distance(end, reference_case("double_well").end), 1e-6);
  EXPECT_LT(distance(replayed(problem.z0), end), 1e-14);
  EXPECT_LT(contact_defect(replayed, problem.z0), 1e-12);
}

// A Gauss step of very many periods hardly moves an oscillator, and no comparison of such steps shows an error.
TEST(VariableSteps, FindTheTimeScaleHoweverFarTheEndIs) {
  for (const char* formula : {"p^2/2 - cos(x)", "p^2/2 - cos(x) | lift=gauss"}) {
    for (const double t_end : {1e9, 1e12, 1e30, 1e300}) {
      for (const double p : {0.0, 0.5}) {
        const auto pendulum = make_integrator({formula, {}, {1, 0, p}}, "tolerance=1e-10");
        add_event(pendulum, "x | stop=yes");
        ASSERT_EQ(contact_integrator_advance(pendulum.get(), t_end, 0), CONTACT_STOPPED) << formula << t_end;
        ASSERT_LT(time_of(pendulum), 3) << formula << t_end;
        EXPECT_NEAR(solution({"p^2/2 - cos(x)", {}, {1, 0, p}}, time_of(pendulum)).z[0], 0, 1e-9) << formula << t_end;
      }
    }
  }
}

TEST(VariableSteps, KeepTheirLimitAndTheirPromiseOfGrowthAndGoBackwards) {
  const auto integrator = make_integrator(kDriven, "tolerance=1e-6");
  const State ends = step_ends(integrator, 10, 0.25);
  ASSERT_GE(ends.size(), 40U);
  EXPECT_LT(ends[0], 1e-2);
  for (std::size_t k = 2; k < ends.size(); ++k) {
    EXPECT_LE(ends[k] - ends[k - 1], std::min(0.25, 4 * (ends[k - 1] - ends[k - 2])) * (1 + 1e-9));
  }
  EXPECT_EQ(time_of(integrator), 10);
  ok(contact_integrator_advance(integrator.get(), 0, 0));
  EXPECT_LT(distance(outcome_of(integrator), {kDriven.z0}), 1e-6);
}

TEST(VariableSteps, AreNotAlteredBySamplesEventsOrCancelling) {
  const Outcome plain = advanced(kDriven, 20, "tolerance=1e-12");
  const auto integrator = make_integrator(kDriven, "tolerance=1e-12");
  add_event(integrator, "p");
  const State times{0, 0.001, 7.3, 7.3, 19.99, 20};
  State values(3 * times.size());
  ok(contact_integrator_sample(integrator.get(), 20, 0, times.data(), 6, nullptr, values.data(), length_of(values)));
  EXPECT_EQ(outcome_of(integrator), plain);
  for (std::size_t i = 0; i < times.size(); ++i) {
    EXPECT_LT(distance({{&values[3 * i], &values[3 * i] + 3}}, {solution(kDriven, times[i], 100).z}), 1e-12) << i;
  }

  ok(contact_integrator_set_state(integrator.get(), 0, kDriven.z0.data(), 3));
  ok(contact_integrator_set_progress(integrator.get(), cancel_at_once, nullptr, "every=3"));
  int calls = 1;
  while (contact_integrator_advance(integrator.get(), 20, 0) == CONTACT_ERROR_CANCELLED) ++calls;
  EXPECT_GT(calls, 10);
  EXPECT_EQ(outcome_of(integrator), plain);
}

TEST(VariableSteps, EndTheSamplesAtAStopAndGoOnFromThere) {
  const auto integrator = make_integrator({"p^2/2 - cos(x)", {}, {1, 0, 0}}, "tolerance=1e-14");
  add_event(integrator, "x | stop=yes");
  ok(contact_integrator_track(integrator.get(), "jacobian", nullptr));
  const double quarter = std::comp_ellint_1(std::sin(0.5));
  const State times{quarter - 1e-6, quarter + 1e-6};
  State values(2);
  EXPECT_EQ(contact_integrator_sample(integrator.get(), 99, 0, times.data(), 2, "x", values.data(), 2),
            CONTACT_STOPPED);
  EXPECT_NEAR(values[0], 2e-6 * std::sin(0.5), 1e-14);
  EXPECT_TRUE(std::isnan(values[1]));
  EXPECT_NEAR(jacobian_of(integrator)[2], -std::cos(0.5), 1e-13);  // ∂p/∂x(0), from the energy
  for (int k = 3; k < 20; k += 2) {
    EXPECT_EQ(contact_integrator_advance(integrator.get(), 99, 0), CONTACT_STOPPED);
    EXPECT_NEAR(time_of(integrator), k * quarter, 1e-12);
  }
}

// The state stays at rest, so only the Jacobian can tell that a step is too long.
TEST(ATolerance, CoversWhatIsTracked) {
  const auto resting = make_integrator({"p^2/2 + x^2/2 + x^4 - a*x*t^9", {{"a", 0}}, {0, 0, 0}}, "tolerance=1e-12");
  ok(contact_integrator_track(resting.get(), "jacobian", "parameters=a"));
  ok(contact_integrator_advance(resting.get(), 30, 0));
  const State jacobian = jacobian_of(resting);
  EXPECT_NEAR(jacobian[0], std::cos(30), 1e-11);
  EXPECT_NEAR(jacobian[2], -std::sin(30), 1e-11);
  EXPECT_NEAR(jacobian[9] / solution({"p^2/2 + x^2/2 - x*t^9", {}, {0, 0, 0}}, 30, 100).z[0], 1, 1e-11);

  const auto saddle = make_integrator({"p^2/2 - x^2/2", {}, {0, 0, 0}}, "tolerance=1e-12");
  ok(contact_integrator_track(saddle.get(), "lyapunov", nullptr));
  ok(contact_integrator_advance(saddle.get(), 5000, 0));
  State exponents(3);
  ok(contact_integrator_get_lyapunov(saddle.get(), exponents.data(), 3));
  EXPECT_LT(distance({exponents}, {{1, 0, -1}}), 1e-3);
}

TEST(ATolerance, CarriesAJacobianThroughEveryKindOfRun) {
  for (const char* name : {"van_der_pol_many_poles", "kepler_periodic_drag", "magnetic", "generic"}) {
    const auto [problem, t1, end] = reference_case(name);
    const auto variable = make_integrator(problem, "tolerance=1e-13");
    const auto fixed = make_integrator(problem, "order=8");
    for (const auto* run : {&variable, &fixed}) ok(contact_integrator_track(run->get(), "jacobian", nullptr));
    EXPECT_LT(step_ends(variable, t1).size(), 500U) << name;
    ok(contact_integrator_advance(fixed.get(), t1, t1 / 1000));
    EXPECT_LT(distance({jacobian_of(variable)}, {jacobian_of(fixed)}), 1e-10) << name;
  }
}

// Some second derivatives of each are zero, or nearly so, only because their terms cancel.
TEST(ATolerance, IsNotHeldUpByEntriesOfAJacobianThatAreAllRounding) {
  for (const Problem& problem :
       {Problem{"p^2/2 + sqrt(x^2)", {}, {1, 0, 0}}, Problem{"(p1^2+p2^2)/2 + sqrt(x1^2+x2^2)", {}, {1, 0, 0, 0, 0.5}},
        Problem{"sqrt(p1^2+p2^2)*(1 + 0.1*x2)", {}, {0, 0, 0, 1, 0}}}) {
    const auto variable = make_integrator(problem, "tolerance=1e-12");
    const auto fixed = make_integrator(problem, "order=8");
    for (const auto* run : {&variable, &fixed}) ok(contact_integrator_track(run->get(), "jacobian", nullptr));
    EXPECT_LT(step_ends(variable, 1.2).size(), 200U) << problem.formula;
    ok(contact_integrator_advance(fixed.get(), 1.2, 0.01));
    EXPECT_LT(distance({jacobian_of(variable)}, {jacobian_of(fixed)}), 1e-11) << problem.formula;
  }
}

TEST(ATolerance, KeepsThePlannerFromMatrixExponentialsInEveryStep) {
  const Problem lorenz{"p1*10*(x2 - x1) + p2*(x1*(28 - x3) - x2) + p3*(x1*x2 - 8/3*x3)", {}, {1, 1, 1, 0, 0, 0, 0}};
  EXPECT_NE(description(make_integrator(lorenz)).find(". quadratic:"), std::string::npos);
  EXPECT_EQ(description(make_integrator(lorenz, "tolerance=auto")).find(". quadratic:"), std::string::npos);
  EXPECT_LT(distance(advanced(lorenz, 2), solution(lorenz, 2, 400)), 1e-11);
}

TEST(AWholeRun, IsBroughtWithinAToleranceByTighteningThatOfItsSteps) {
  const Problem comet{"(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2)", {}, {1.99, 0, 0, 0, std::sqrt(0.01 / 1.99)}};
  const double t_end = 20 * std::acos(-1.0);
  for (const double tolerance : {1e-3, 1e-7}) {
    const auto integrator = make_integrator(comet, "tolerance=0.1");
    double h = 0;
    double error = 0;
    ok(contact_integrator_choose_step(integrator.get(), t_end, tolerance, nullptr, &h, &error));
    EXPECT_LE(error, tolerance);
    ok(contact_integrator_advance(integrator.get(), t_end, h));
    EXPECT_NEAR(outcome_of(integrator, 5).z[1], 0, tolerance * 0.15);
  }
}

TEST(AWholeRun, NeedHoldOnlyUpToAStopIfItCannotHoldBeyond) {
  const double fall = (std::acos(std::sqrt(0.1)) + std::sqrt(0.1 * 0.9)) / std::sqrt(2.0);
  for (const char* options : {"", "tolerance=1e-3"}) {
    const auto integrator = make_integrator({"p^2/2 - 1/x", {}, {1, 0, 0}}, options);
    add_event(integrator, "x - 0.1 | stop=yes");
    double h = 0;
    double error = 0;
    ok(contact_integrator_choose_step(integrator.get(), 10, 1e-9, nullptr, &h, &error));
    EXPECT_EQ(size_of(integrator, "zeros"), 0U);
    EXPECT_EQ(contact_integrator_advance(integrator.get(), 10, h), CONTACT_STOPPED);
    EXPECT_NEAR(time_of(integrator), fall, 1e-9);
  }
}

}  // namespace
}  // namespace contact::testing
