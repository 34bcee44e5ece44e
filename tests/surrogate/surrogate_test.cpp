#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "plan/derived/description.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

const std::string kBox = " box.u=-3:0.5 box.p=-1.2:1.2";

std::string surrogate_of(const std::string& formula, const std::string& options, std::int64_t n = 1) {
  return derived(n, "surrogate", formula, options).front();
}

// Bernstein's polynomial for v² on [0, 1] is v² + v(1 − v)/N.
TEST(Surrogate, BernsteinsIsTheOneInTheBooks) {
  const std::string polynomial = surrogate_of("u*(p^4)^0.5", "surrogate=bernstein degree=5 box=0:1");
  EXPECT_NEAR(value_of(polynomial, {"", {}, {0, 1, 0.3}}), 0.09 + 0.21 / 5, 1e-15);
}

TEST(Surrogate, ChebyshevsInterpolatesAtItsNodesOnABoxFarFromTheOrigin) {
  const std::string polynomial = surrogate_of("u*sqrt(p)", "surrogate=chebyshev degree=3 box=1000:1400");
  for (int j = 0; j < 4; ++j) {
    const double p = 1200 + 200 * std::cos(std::acos(-1.0) * (j + 0.5) / 4);
    EXPECT_NEAR(value_of(polynomial, {"", {}, {0, 1, p}}), std::sqrt(p), 1e-13);
  }
}

TEST(Surrogate, ReplacesOnlyWhatNeedsItInTheVariablesThatItUses) {
  const std::string kept = "sqrt(1+p1^2) + exp(-u^2)*p2 + sin(x1+u)*p1^2";
  const Problem problem{kept + " + a*cos(t)*exp(x2)*u^2*sin(p2)", {{"a", -2}}, {30, 1, 5, -7, 0.5}, 0.4};
  const std::string polynomial = surrogate_of(problem.formula, "surrogate=chebyshev degree=15 box.p2=-1:1", 2);
  EXPECT_NEAR(value_of(polynomial, problem), value_at(problem), 1e-13);
  EXPECT_EQ(polynomial.find("sin(p2)"), std::string::npos);
  EXPECT_EQ(polynomial.find("p2^2"), std::string::npos);  // the sine is odd
  EXPECT_NE(describe(plan_of({kept + " | surrogate=chebyshev degree=2 box=0:1"}, 2)).find("no term needs"),
            std::string::npos);
}

// 1/cos(u)^2 has two closed integrals, and a polynomial of higher degree in x and p needs more.
TEST(Surrogate, AlsoReplacesAFactorThatItsOwnDegreeLeavesWithoutIntegrals) {
  EXPECT_GT(derived(1, "depth_one", "exp(x*p)/cos(u)^2", "surrogate=chebyshev degree=5 box=-1:1").size(), 2U);
}

// Against a fine grid, with the gradient from the tests' own equations.
TEST(Surrogate, DescribeGivesTheErrorsOfHAndOfItsGradient) {
  const std::string formula = reference_case("generic").problem.formula;
  for (const char* choice : {"chebyshev degree=5", "chebyshev degree=12", "bernstein degree=10"}) {
    const std::string options = fmt::format("surrogate={}{}", choice, kBox);
    const auto rates = equations_of({fmt::format("{} - ({})", surrogate_of(formula, options), formula), {}, {0, 0, 0}});
    double value = 0;
    double gradient = 0;
    for (int i = 0; i <= 100; ++i) {
      for (int j = 0; j <= 100; ++j) {
        const long double p = -1.2L + 0.024L * j;
        const std::vector<long double> f = rates({0, -3 + 0.035L * i, p}, 0);  // H_p, p·H_p − H, ..., −H_u
        value = larger(value, static_cast<double>(std::abs(p * f[0] - f[1])));
        for (const long double slope : {f[0], f[3]}) gradient = larger(gradient, static_cast<double>(std::abs(slope)));
      }
    }
    const std::string text = describe(plan_of({fmt::format("{} | {}", formula, options)}));
    const std::size_t at = text.find(": error ");
    ASSERT_NE(at, std::string::npos) << text;
    EXPECT_NEAR(std::stod(text.substr(at + 8)) / value, 1, 0.03) << choice;
    EXPECT_NEAR(std::stod(text.substr(text.find(", and ", at) + 6)) / gradient, 1, 0.03) << choice;
    EXPECT_NE(text.find("box: -3 <= u <= 0.5, -1.2 <= p <= 1.2\n"), std::string::npos);
  }
}

// The errors of the state and of its Jacobian by the start, which is taken by central differences.
class WholeRoute : public ::testing::Test {
 protected:
  using Errors = std::pair<double, double>;

  Errors errors(const std::string& options, const std::string& of_integrator, std::int64_t steps) const {
    const auto integrator = make_integrator(case_.problem, of_integrator + " backend=interpreter",
                                            {fmt::format("{} | {}{}", case_.problem.formula, options, kBox)});
    const auto run = [&](const State& z) { return restarted(integrator, {"", {}, z}, case_.t1, steps); };
    return {distance(run(case_.problem.z0), case_.end), distance(jacobian_of(run), exact_)};
  }

 private:
  Outcome jacobian_of(const std::function<Outcome(const State&)>& map) const {
    constexpr double kSpacing = 1e-4;
    Outcome entries;
    for (std::size_t j = 0; j < 3; ++j) {
      State above = case_.problem.z0;
      State below = above;
      above[j] += kSpacing;
      below[j] -= kSpacing;
      above = map(above).z;
      below = map(below).z;
      for (std::size_t i = 0; i < 3; ++i) entries.z.push_back((above[i] - below[i]) / (2 * kSpacing));
    }
    return entries;
  }

  ReferenceCase case_ = reference_case("generic");
  Outcome exact_ = jacobian_of([this](const State& z) { return solution({case_.problem.formula, {}, z}, case_.t1); });
};

TEST_F(WholeRoute, ItsErrorsFallWithTheDegree) {
  for (const auto& [gadget, options, steps, degrees] :
       {std::tuple{"conjugate surrogate=chebyshev", "order=4", 32, std::vector{2, 4, 8, 12}},
        {"conjugate surrogate=bernstein", "order=2", 64, std::vector{2, 4, 8, 16}},
        {"symmetric surrogate=chebyshev", "scheme=strang", 2048, std::vector{2, 4, 8}}}) {
    Errors before{HUGE_VAL, HUGE_VAL};
    for (const int degree : degrees) {
      const Errors now = errors(fmt::format("gadget={} degree={}", gadget, degree), options, steps);
      EXPECT_LT(now.first, 0.75 * before.first) << gadget << degree;
      EXPECT_LT(now.second, 0.75 * before.second) << gadget << degree;
      before = now;
    }
  }
}

TEST_F(WholeRoute, ItsErrorsFallWithTheStepAtTheOrderOfTheMethod) {
  for (const auto& [gadget, options, steps, order] :
       {std::tuple{"symmetric", "", 128, 1}, {"conjugate", "order=2", 16, 2}, {"conjugate", "order=4", 4, 4}}) {
    const std::string piece = fmt::format("gadget={} surrogate=chebyshev degree=14", gadget);
    const Errors coarse = errors(piece, options, steps);
    const Errors fine = errors(piece, options, 2 * std::int64_t{steps});
    EXPECT_NEAR(std::log2(coarse.first / fine.first), order, 0.3) << gadget;
    EXPECT_NEAR(std::log2(coarse.second / fine.second), order, 0.3) << gadget;
  }
}

TEST(Surrogate, EveryRouteIsContactAndReachesTheErrorOfItsDegree) {
  for (const auto& [name, route] : {std::pair{"generic", "box=-3:3 degree=16"},
                                    {"generic", "box=-3:3 degree=16 lift=gauss"},
                                    {"generic", "box=-3:3 degree=16 gadget=conjugate"},
                                    {"smooth_coefficient", "box=-2:2 degree=8 gadget=conjugate"}}) {
    auto [problem, t1, end] = reference_case(name);
    problem.formula += fmt::format(" | surrogate=chebyshev {}", route);
    const auto integrator = make_integrator(problem, "order=2 backend=interpreter");
    EXPECT_LT(distance(restarted(integrator, problem, t1, 400), end), 1e-4) << route;
    EXPECT_LT(contact_defect(as_map(integrator, 0, {0.1}), problem.z0), 1e-11) << route;
  }
}

TEST(Box, AStepThatEndsOutsideFailsAndKeepsTheState) {
  // p falls at a rate near 1, and x, which the surrogate does not use, is far outside.
  const Problem problem{"sin(p*u)/9 + x | surrogate=chebyshev degree=6 box=-1:1 gadget=symmetric", {}, {1.2, 1, 0.05}};
  for (const std::string& backend : backends()) {
    const auto integrator = make_integrator(problem, backend);
    EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), 0.1, 50), CONTACT_ERROR_OUTSIDE_BOX,
                            {"step from t = 1 ", "needs -1 <= p <= 1;", "larger box"}));
    EXPECT_EQ(time_of(integrator), 1);
    EXPECT_EQ(outcome_of(integrator), integrate(problem, 1, 10, backend));

    const auto ensemble = make_ensemble(integrator, {problem.z0, {0, 0, 1}, {5, 1.01, 0}});
    EXPECT_EQ(contact_ensemble_step(ensemble.get(), 0.1, 12), CONTACT_ERROR_MEMBERS_FAILED);
    std::vector<contact_status> statuses(3);
    ok(contact_ensemble_get_status(ensemble.get(), statuses.data(), 3));
    EXPECT_EQ(statuses, (std::vector<contact_status>{CONTACT_ERROR_OUTSIDE_BOX, 0, CONTACT_ERROR_OUTSIDE_BOX}));
    EXPECT_EQ(outcomes_of(ensemble, 3)[2].z, (State{5, 1.01, 0}));  // it started outside
  }
}

TEST(Box, IsWhatAllSurrogatesShareWithEveryVariableThatWasNamed) {
  const std::string first = "u*sin(p1) | surrogate=chebyshev degree=3 box=-1:1 box.x[2]=-5d0:5";
  EXPECT_NE(describe(plan_of({first, "u*exp(p1) | surrogate=bernstein degree=3 box.p1=0:2"}, 2))
                .find("box: -5 <= x2 <= 5, 0 <= p1 <= 1\n"),
            std::string::npos);
  const auto apart = [&] { plan_of({first, "u*exp(p1) | surrogate=bernstein degree=3 box=1:2"}, 2); };
  EXPECT_TRUE(throws(apart, CONTACT_ERROR_OPTION, {"no values of p1 in common"}));
}

TEST(Surrogate, RefusesWhatCannotWork) {
  const auto hamiltonian = make_hamiltonian({}, 2);
  const auto refused = [&](const char* formula, const std::string& options, const std::vector<std::string>& words,
                           contact_status status = CONTACT_ERROR_OPTION) {
    return failed_with(contact_hamiltonian_add_formula(hamiltonian.get(), formula, options.c_str()), status, words);
  };
  const char* f = "sin(p1*u)";
  const std::string start = "surrogate=chebyshev degree=4 ";
  EXPECT_TRUE(refused(f, "surrogate=taylor", {"chebyshev, bernstein"}));
  EXPECT_TRUE(refused(f, "surrogate=chebyshev box=0:1", {"degree=N"}));
  EXPECT_TRUE(refused(f, "surrogate=chebyshev degree=0 box=0:1", {"degree"}));
  EXPECT_TRUE(refused(f, start, {"box=LO:HI"}));
  EXPECT_TRUE(refused(f, start + "box.u=0:1", {"box.p1=LO:HI"}));
  for (const char* range : {"1", "1:1", "2:1", "0:inf", "nan:1", "0:1:2", ":"}) {
    EXPECT_TRUE(refused(f, start + "box=" + range, {"LO:HI"})) << range;
  }
  for (const char* name : {"t", "x3", "q", "x", ""}) {
    EXPECT_TRUE(refused(f, start + fmt::format("box.{}=0:1", name), {"x1 to x2"})) << name;
  }
  EXPECT_TRUE(refused(f, start + "box.p1=0:1 box.p[1]=0:2", {"twice"}));
  for (const char* option : {"degree=4", "box=0:1", "box.u=0:1"}) EXPECT_TRUE(refused(f, option, {"give surrogate="}));
  EXPECT_TRUE(refused("sin(k*p1*u)", start + "box=0:1", {"cannot hold k"}));
  EXPECT_TRUE(refused("sin(t+p1*u)", start + "box=0:1", {"cannot hold t"}));
  EXPECT_TRUE(refused("sqrt(p1+u)", start + "box=-1:1", {"no finite value at u = "}));
  EXPECT_TRUE(refused(f, start + "box=0:1 lift=rk4", {"prolonged"}));
  EXPECT_TRUE(refused(f, "surrogate=bernstein degree=4000000000 box=0:1", {"limit of 64"}, CONTACT_ERROR_LIMIT));
  EXPECT_TRUE(refused("sin(x1*x2*p1*p2*u)", "surrogate=chebyshev degree=60 box=0:1", {"5 variables", "terms"},
                      CONTACT_ERROR_LIMIT));
}

}  // namespace
}  // namespace contact::testing
