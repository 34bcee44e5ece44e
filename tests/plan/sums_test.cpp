// Large systems, whose sums stay loops.
#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "plan/derived/description.hpp"
#include "support/handles.hpp"
#include "support/large.hpp"
#include "support/numeric.hpp"
#include "support/variable.hpp"

namespace contact::testing {
namespace {

struct System {
  const char* name;
  std::string formula;
  std::size_t n;
  const char* flow;
};

class LoopedSystem : public ::testing::TestWithParam<System> {};

TEST_P(LoopedSystem, HasItsOrderAndItsConformalFactorAndIsContact) {
  const Problem problem = large_problem(GetParam().formula, GetParam().n);
  const Outcome end = solution(problem, 1.3, 10);
  for (const std::string& backend : backends()) {
    const auto integrator = make_integrator(problem, "sums=loop order=4 " + backend);
    EXPECT_TRUE(has_words(description(integrator), "along the sums") &&
                has_words(description(integrator), GetParam().flow))
        << description(integrator);
    EXPECT_NEAR(observed_order(integrator, problem, 1.3, end), 4, 0.3);
    EXPECT_LT(contact_defect(as_map(integrator, 0.3, {0.3}), problem.z0), 1e-12);

    double value = 0;
    ok(contact_integrator_set_state(integrator.get(), problem.t0, problem.z0.data(), length_of(problem.z0)));
    ok(contact_integrator_evaluate(integrator.get(), "H", &value, 1));
    EXPECT_NEAR(value, value_at(problem), 1e-13);
  }
  EXPECT_LT(distance(integrate(problem, 1.3, 100, "sums=loop"), end), 1e-11);
  EXPECT_LT(distance(advanced(problem, 1.3, "sums=loop tolerance=1e-11"), end), 1e-10);
}

// Differences of order 8 give the change of the end along one direction, which moves the start and two parameters.
TEST_P(LoopedSystem, HasTheJacobianOfItsSteps) {
  const Problem problem = large_problem(GetParam().formula + " + c*u/8 + sum(i=1:n, d[i]*sin(x[i]))/8", GetParam().n);
  const std::size_t size = problem.z0.size();
  const auto direction = [](std::size_t column) { return std::cos(2.3 * static_cast<double>(column)); };
  for (const std::string& backend : backends()) {
    const auto integrator = make_integrator(problem, "sums=loop order=4 " + backend);
    const auto end_at = [&](double shift) {
      Problem moved = problem;
      for (std::size_t i = 0; i < size; ++i) moved.z0[i] += shift * direction(i);
      ok(contact_integrator_set_parameter(integrator.get(), "d[3]",
                                          problem.parameters.at("d[3]") + shift * direction(size)));
      ok(contact_integrator_set_parameter(integrator.get(), "c",
                                          problem.parameters.at("c") + shift * direction(size + 1)));
      return restarted(integrator, moved, 0.9, 3).z;
    };
    State expected(size);
    const double spacing = 2e-3;
    for (const auto& [k, weight] : {std::pair{1, 4.0 / 5}, {2, -1.0 / 5}, {3, 4.0 / 105}, {4, -1.0 / 280}}) {
      const State above = end_at(k * spacing);
      const State below = end_at(-k * spacing);
      for (std::size_t i = 0; i < size; ++i) expected[i] += weight * (above[i] - below[i]) / spacing;
    }

    const State untracked = end_at(0);
    ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=d[3];c"));
    EXPECT_EQ(end_at(0), untracked);
    const State jacobian = jacobian_of(integrator);
    for (std::size_t row = 0; row < size; ++row) {
      double change = 0;
      for (std::size_t column = 0; column < size + 2; ++column)
        change += jacobian[column * size + row] * direction(column);
      EXPECT_NEAR(change, expected[row], 1e-10) << row;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(
    Sums, LoopedSystem,
    ::testing::Values(
        System{"chain", kKinetic + " + g*u + " + kChain, 70, "RKN"}, System{"bodies", kBodies, 36, "RKN"},
        System{"lattice",
               kKinetic +
                   " + sum(i=0:2, sum(j=1:10, 1 - cos(x[10*i+j+10] - x[10*i+j]))) + sum(i=1:n, sum(j=i:i+1, x[i]^4/j))",
               40, "RKN"},
        System{"one_sum",
               "sum(i=1:n, (p[i] - a[i])^2/2 + (x[i] - i/n)^4 + x[n+1-i]*x[i]*cos(w*t + i) + b[2*i]*u/n + 1)", 12,
               "damped drift"},
        System{"mean_field", kKinetic + " + (sum(i=1:n, cos(x[i]))^2 + sum(i=1:n, sin(x[i]))^2)/sum(i=1:n, m[i])", 12,
               "RKN"},
        System{"relativistic", "sum(i=1:n, sqrt(1 + p[i]^2)) + sqrt(1 + sum(i=1:n, p[i]^2)) + g*u + " + kChain, 12,
               "drift"},
        System{"varying_mass", "sum(i=1:n, p[i]^2*(1 + sin(t + i)/3)) + u*sum(i=1:n, cos(i*t))/n + " + kChain, 12,
               "clock: a piece"},
        System{"quadratic_drag", "(1 + g*u)*" + kKinetic + " + " + kChain, 12, "Bernoulli"},
        System{"friction_by_site", kKinetic + " + p3^4 + sum(i=1:n, (1 + g*u)*x[i]^2) + g*u^2", 12, "quadratic f(u)"},
        System{"transport", "u*sum(i=1:n, p[i]/n) + sum(i=1:n, x[i]^3)/n + u*sqrt(sum(i=1:n, p[i]^2))/9", 12,
               "transport"},
        System{"lifted", kKinetic + " + sin(u + sum(i=1:n, x[i]^2))", 12, "extrapolation"},
        System{"mass_of_position", kVaryingMass + " + " + kChain, 12, "strict lift of gauss"},
        System{"damped_mass_of_position", kVaryingMass + " + g*u*cos(t) + " + kChain, 70, "homogeneous lift of gauss"},
        System{"tangled", kKinetic + " + sum(i=1:n, sin(u*p[i] + x[n+1-i]*t)/m[i])/4 + sin(x1*p2)", 12,
               "lift of gauss"},
        System{"affine", kAffine, 12, "lift of gauss"}),
    [](const auto& one) { return one.param.name; });

TEST(Loops, TakeTheSameStepsAsSumsThatAreWrittenOut) {
  const Problem problem = large_problem(kBodies, 30);
  EXPECT_LT(distance(integrate(problem, 3, 10, "sums=loop"),
                     integrate(problem, 3, 10, "sums=unroll scheme=blanes_moan_srkn14a backend=interpreter")),
            1e-14);
  const std::vector<std::string> pieces{kChain, kKinetic + " + g*u"};
  const Problem chain = large_problem(pieces[0] + " + " + pieces[1], 20);
  EXPECT_LT(distance(restarted(make_integrator(chain, "sums=loop split=given order=2", pieces), chain, 3, 10),
                     restarted(make_integrator(chain, "split=given order=2", pieces), chain, 3, 10)),
            1e-14);
}

// The mode sin(πki/(n + 1)) of a linear chain has the frequency 2 sin(πk/(2n + 2)).
TEST(Loops, RunAChainOfAHundredThousandWithAnArrayOfMasses) {
  constexpr std::size_t kN = 100'000;
  const double angle = std::acos(-1.0) * 30'000 / (kN + 1);
  Problem chain{
      "sum(i=1:n, p[i]^2/(2*m[i])) + sum(i=1:n-1, (x[i+1]-x[i])^2/2) + x1^2/2 + x[n]^2/2", {}, State(2 * kN + 1)};
  for (std::size_t i = 0; i < kN; ++i) chain.z0[i] = std::sin(angle * static_cast<double>(i + 1));
  const auto integrator = make_integrator(chain);
  EXPECT_TRUE(has_words(description(integrator), "sum(i=1:99999, ")) << description(integrator);
  EXPECT_TRUE(
      failed_with(contact_integrator_step(integrator.get(), 0.1, 1), CONTACT_ERROR_PARAMETER, {"m[1]", "more"}));
  const State masses(kN, 4);
  ok(contact_integrator_set_parameter_array(integrator.get(), "m", masses.data(), kN));
  ok(contact_integrator_advance(integrator.get(), 2, 0.25));
  const State z = outcome_of(integrator, 2 * kN + 1).z;
  double error = 0;
  for (std::size_t i = 0; i < kN; ++i)
    error = larger(error, std::abs(z[i] - chain.z0[i] * std::cos(2 * std::sin(angle / 2))));
  EXPECT_LT(error, 1e-10);
}

TEST(Loops, ServeMembersWithParametersOfTheirOwn) {
  Problem problem = large_problem(kBodies, 30);
  const auto ensemble =
      make_ensemble(make_integrator(problem, "sums=loop"), {problem.z0, problem.z0, problem.z0}, problem.t0);
  const State masses(10, 2);
  const State third{1, 2, 3};
  ok(contact_ensemble_set_parameter_array(ensemble.get(), "m", masses.data(), 10));
  ok(contact_ensemble_set_parameter(ensemble.get(), "m[3]", third.data(), 3));
  ok(contact_ensemble_step(ensemble.get(), (1.3 - problem.t0) / 5, 5));
  for (std::size_t member = 0; member < 3; ++member) {
    for (auto& [name, value] : problem.parameters) value = name == "g" ? value : 2;
    problem.parameters["m[3]"] = third[member];
    EXPECT_EQ(outcomes_of(ensemble, 3, 61)[member], integrate(problem, 1.3, 5, "sums=loop"));
  }
}

TEST(Loops, FailAsOtherStepsDo) {
  Problem problem = large_problem("(1 + g*u)*" + kKinetic + " + sum(i=1:n, sqrt(1 + x[i]))", 12);
  const auto integrator = make_integrator(problem, "sums=loop order=2");
  ok(contact_integrator_set_parameter(integrator.get(), "g", -50));
  EXPECT_TRUE(
      failed_with(contact_integrator_step(integrator.get(), 0.5, 1), CONTACT_ERROR_BLOW_UP, {"sum(i=1:12, p[i]^2)"}));
  EXPECT_EQ(outcome_of(integrator, 25).z, problem.z0);
  ok(contact_integrator_set_parameter(integrator.get(), "g", 0));
  EXPECT_TRUE(
      failed_with(contact_integrator_step(integrator.get(), 0.125, 100), CONTACT_ERROR_NOT_FINITE, {"sqrt(1 + x[i])"}));
  const double t = time_of(integrator, 25);
  const Outcome stopped = outcome_of(integrator, 25);
  ok(contact_integrator_set_state(integrator.get(), problem.t0, problem.z0.data(), 25));
  ok(contact_integrator_advance(integrator.get(), t, 0.125));
  EXPECT_EQ(outcome_of(integrator, 25), stopped);
}

// The sum of all the exponents is -(n + 1)g at any time.
TEST(Loops, HaveTheLyapunovExponentsOfSumsThatAreWrittenOut) {
  const Problem problem = large_problem(kKinetic + " + g*u + " + kChain, 12);
  std::vector<State> exponents;
  for (const std::string sums : {"sums=loop", "sums=unroll"}) {
    const auto integrator = make_integrator(problem, sums + " scheme=blanes_moan_srkn14a backend=interpreter");
    ok(contact_integrator_track(integrator.get(), "lyapunov", ""));
    ok(contact_integrator_step(integrator.get(), 0.25, 40));
    ok(contact_integrator_get_lyapunov(integrator.get(), exponents.emplace_back(25).data(), 25));
  }
  EXPECT_LT(distance({exponents[0]}, {exponents[1]}), 1e-13);
  EXPECT_NEAR(std::accumulate(exponents[0].begin(), exponents[0].end(), 0.0), -13 * 0.1, 1e-13);
}

TEST(Loops, HaveTheModifiedHamiltonianOfSumsThatAreWrittenOut) {
  Problem problem = large_problem(kKinetic + " + g*u + " + kChain, 10);
  const auto modified = [&problem](const std::string& sums) {
    return modified_hamiltonian(make_integrator(problem, sums + " order=2 backend=interpreter"), "through=2");
  };
  const std::string looped = modified("sums=loop");
  const std::string written_out = modified("sums=unroll");
  problem.parameters["h"] = 0.5;
  EXPECT_NEAR(value_of(looped, problem), value_of(written_out, problem), 1e-13);
  EXPECT_GT(std::abs(value_of(looped, problem) - value_at(problem)), 1e-3);
}

TEST(Loops, HaveEventsAndAChoiceOfStep) {
  const Problem problem = large_problem(kKinetic + " + g*u + " + kChain, 12);
  const auto integrator = make_integrator(problem, "sums=loop");
  add_event(integrator, "sum(i=1:n, x[i]*p[i]*u) + sum(i=1:n, sqrt(sum(j=1:n, x[j]^2))) - 10 | stop=yes");
  double h = 0;
  double error = 0;
  ok(contact_integrator_choose_step(integrator.get(), 4, 1e-9, "", &h, &error));
  ASSERT_EQ(contact_integrator_advance(integrator.get(), 4, h), CONTACT_STOPPED);
  const Outcome there = outcome_of(integrator, 25);
  EXPECT_LT(distance(there, solution(problem, time_of(integrator, 25))), 2e-9);
  const double* x = there.z.data();
  EXPECT_NEAR(
      x[12] * std::inner_product(x, x + 12, x + 13, 0.0) + 12 * std::sqrt(std::inner_product(x, x + 12, x, 0.0)), 10,
      1e-12);
}

TEST(Loops, AreWrittenOutWhereThatIsBetterAndSayWhy) {
  EXPECT_FALSE(plan_of({kKinetic + " + " + kChain}, 32).loops);
  EXPECT_TRUE(plan_of({kKinetic + " + " + kChain}, 1000).loops);
  const std::string mixed = kKinetic + " + " + kChain + " + sqrt(1 + x1^2*p1^2)";
  EXPECT_TRUE(has_words(describe(plan_of({mixed}, 400, "order=2")), "the sums are written out, since"));
  EXPECT_TRUE(plan_of({mixed}, 100'000).loops);
  for (const auto& [formula, reason] : {std::pair{"sum(i=1:10, x[i*i])", "even steps"},
                                        {"sum(i=1:n, sqrt(sum(j=1:n, x[j]^2 + i)))", "within another sum"},
                                        {"sum(i=1:n, x[i]*p[i]) | lift=dop853", "dense Jacobian"}}) {
    EXPECT_TRUE(throws([text = formula] { plan_of({text}, 100, "sums=loop"); }, CONTACT_ERROR_OPTION, {reason}));
  }
}

TEST(Loops, RefuseAnIndexOutOfRangeAtOnce) {
  const auto hamiltonian = make_hamiltonian({}, 1'000'000);
  const auto add = [&](const char* formula) { return contact_hamiltonian_add_formula(hamiltonian.get(), formula, ""); };
  EXPECT_TRUE(failed_with(add("sum(i=1:n, x[i+1])"), CONTACT_ERROR_FORMULA, {"column 12", "\"x[i+1]\"", "1000001"}));
  EXPECT_TRUE(failed_with(add("sum(i=1:n, m[i-1]*x[i])"), CONTACT_ERROR_FORMULA, {"\"m[i-1]\"", "start at 1"}));
  EXPECT_TRUE(failed_with(add("sum(i=1:n, sum(j=1:n, x[i]*x[j]))"), CONTACT_ERROR_LIMIT, {"terms"}));
}

TEST(ParameterArrays, AreSetWholeOrNotAtAll) {
  const auto integrator = make_integrator({"m[1]*x + m[3]*p + mass", {{"mass", 0}}, {1, 0, 10}});
  const auto set = [&](const char* name, const State& values) {
    return contact_integrator_set_parameter_array(integrator.get(), name, values.data(), length_of(values));
  };
  ok(set("m", {1, NAN, 2}));
  EXPECT_TRUE(failed_with(set("m", {5, 5}), CONTACT_ERROR_ARGUMENT, {"highest index", "3"}));
  EXPECT_TRUE(failed_with(set("m", {5, 5, INFINITY}), CONTACT_ERROR_ARGUMENT, {"m[3]"}));
  EXPECT_TRUE(failed_with(set("mass", {5}), CONTACT_ERROR_PARAMETER, {"no indexed parameter"}));
  double value = 0;
  ok(contact_integrator_evaluate(integrator.get(), "H", &value, 1));
  EXPECT_EQ(value, 21);
}

}  // namespace
}  // namespace contact::testing
