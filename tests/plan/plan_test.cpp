#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "plan/derived/description.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

std::string scheme_of(const std::vector<std::string>& pieces, const std::string& options = "") {
  return plan_of(pieces, 1, options).scheme->name;
}

// The same pieces and scheme: at a coarse step the results differ by round-off, and by far less than the method errs.
void expect_one_method(const std::vector<std::string>& spellings, const ParameterMap& parameters, const State& z,
                       const std::string& flows) {
  const auto end_of = [&](const std::string& formula) {
    return integrate({formula, parameters, z}, 1, 4, "order=2 backend=interpreter");
  };
  for (const std::string& formula : spellings) {
    EXPECT_EQ(flows_of(formula, static_cast<std::int64_t>(z.size() / 2)), flows) << formula;
    EXPECT_LT(distance(end_of(formula), end_of(spellings.front())), 1e-14) << formula;
  }
}

TEST(Planner, SeesThroughTheWaysOfWritingTheDoubleWell) {
  expect_one_method(
      {"p^2/2 + (x^2-1)^2 + s*p^2*u", "(1+2*s*u)*p^2/2 + x^4 - 2*x^2 + 1", "u*p*s*p + (x-1)^2*(x+1)^2 + 0.5*p*p",
       "(p^2*(1+2*u*s) + 2*(1-x*x)^2)/2", "(p/2 + s*u*p)*p + (x^2-1)^2", "s*(p*u)^2/u + (x^2-1)^2 + (p/2)^2*2",
       "((p+x)^2 - 2*x*p - x^2)*(s*u + 1/2) + (x^2-1)^2", "s*u*(p+1)*(p-1) + s*u + p^2/2 + (x^2-1)^2"},
      {{"s", 0.4}}, {0.5, 0.1, 1}, "kick, Bernoulli");
}

TEST(Planner, SeesThroughTheWaysOfWritingAnOscillatorWithAMass) {
  expect_one_method({"p^2/(2*m) + m*x^2/2 + g*u + cos(t)", "(p^2 + (m*x)^2 + 2*m*g*u + 2*m*cos(t))/(2*m)",
                     "cos(t) + m*(p/m)^2/2 + g*(u + m*x^2/(2*g))", "((p+m*x)*(p-m*x))/2/m + m*x^2 + u*g + cos(t)",
                     "(p+x+1)^2/(2*m) - p*(x+1)/m - (x+1)^2/(2*m) + m*x^2/2 + g*u + cos(t)"},
                    {{"m", 3}, {"g", 0.2}}, {0.5, 0.1, 1}, "damped drift, kick");
}

TEST(Planner, SeesThroughTheWaysOfWritingVanDerPol) {
  expect_one_method({"p*u - e*(1-x^2)*u + x", "u*(p - e + e*x^2) + x", "x + u*e*(x-1)*(x+1) + (p+1)*u - u"}, {{"e", 2}},
                    {0.5, 0.1, 1}, "transport, kick");
}

TEST(Planner, FindsAKineticEnergyThatTheFrictionShares) {
  expect_one_method(
      {"(p1^2/a + p2^2/b)*(1/2 + s*u) + x1*x2", "p1^2/(2*a) + p2^2/(2*b) + s*u*p1^2/a + u*p2^2*s/b + x2*x1",
       "(b*p1^2 + a*p2^2)/(2*a*b) + s*u*(p1^2/a + p2^2/b) + x1*x2"},
      {{"a", 2}, {"b", 3}, {"s", 0.3}}, {0.5, 0.2, 0.1, 1, -0.4}, "kick, Bernoulli");
  EXPECT_EQ(flows_of("(p1+p2)^2 + u*(p1^2 + 2*p1*p2 + p2^2)", 2), "Bernoulli");
  EXPECT_EQ(flows_of("(a+b)*(p1^2+p2^2) + (c+sin(t))*u*(p1^2+p2^2)", 2), "Bernoulli");
  EXPECT_EQ(flows_of("p1^2 + p2^2 + u*(p1^2 + 2*p2^2)", 2), "drift, Bernoulli");
}

TEST(Planner, DividesByNoParameterThatMayBeZero) {
  const Problem problem{
      "(a*p1^2 + b*p2^2)*(c + s*u) + x1*x2", {{"a", 0}, {"b", 1}, {"c", 0}, {"s", 0.3}}, {0.5, 0.2, 0.1, 1, -0.4}};
  EXPECT_EQ(flows_of(problem.formula, 2), "kick, Bernoulli");
  EXPECT_LT(distance(integrate(problem, 1, 20), solution(problem, 1)), 1e-11);
}

TEST(Planner, GroupsTermsIntoTheFewestPieces) {
  EXPECT_EQ(flows_of("0"), "kick");
  EXPECT_EQ(flows_of("p^2/2 + 1 + u"), "damped drift");
  EXPECT_EQ(flows_of("(p-1)^2 + u + x^3"), "damped drift, kick");
  EXPECT_EQ(flows_of("sqrt(1+p^2) + u + x"), "drift, kick");
  EXPECT_EQ(flows_of("p^2 + u + x*u"), "drift, kick");
  EXPECT_EQ(flows_of("p^2 + u/t + x"), "drift, kick");
  EXPECT_EQ(flows_of("p^2 + (u+1)^2 + x^3"), "drift, quadratic f(u), kick");
  EXPECT_EQ(flows_of("(u+1)^3"), "power f(u)");
  EXPECT_EQ(flows_of("(1 + sin(u))*p + x^3"), "transport, kick");
  EXPECT_EQ(flows_of("u*(p+1)^3 + p^4"), "transport, damped drift, Bernoulli, Bernoulli");
  EXPECT_EQ(flows_of("p^2 + 0*x*p + 0.1*3*x*u*p - 0.3*p*(x*u + 1)"), "drift");
}

TEST(Planner, LiftsWhatHasNoExactFlowAtTheOrderOfTheScheme) {
  const auto lifted = [](const std::string& formula, const std::string& options = "", std::int64_t n = 1) {
    const Piece piece = plan_of({formula}, n, options).pieces.back();
    return fmt::format("{}: {}, order {}", piece.flow, piece.text, piece.order);
  };
  EXPECT_EQ(lifted("p^2/2 + sin(x*u)*p", "scheme=suzuki4"), "prolonged lift of rk4: p*sin(x*u), order 4");
  EXPECT_EQ(lifted("sin(x)*p + u"), "prolonged lift of rk8: sin(x)*p + u, order 8");
  EXPECT_EQ(lifted("p^2/2 + exp(u)", "scheme=suzuki10"), "prolonged lift of extrapolation: exp(u), order 10");
  EXPECT_EQ(lifted("sin(x1*u)*p2", "", 50), "homogeneous lift of gauss: p2*sin(x1*u), order 6");
  EXPECT_EQ(lifted("(1+x^2)*sqrt(1+p^2)", "scheme=strang"), "strict lift of gauss: x^2*sqrt(p^2 + 1), order 2");
  const std::string mixed = "p^2/2 + x^2/2 + 0.3*sin(x+u)*p^2";
  EXPECT_EQ(lifted(mixed, "scheme=suzuki6"), "homogeneous lift of gauss: 0.3*p^2*sin(x + u), order 6");
  EXPECT_EQ(lifted(mixed), "homogeneous lift of gauss: p^2/2 + 0.3*p^2*sin(x + u) + x^2/2, order 6");
  EXPECT_EQ(lifted("p^2/2 + x^4", "split=given"), "strict lift of gauss: p^2/2 + x^4, order 6");
  EXPECT_EQ(flows_of("(x+u+p)^500"), "homogeneous lift of gauss");
}

TEST(Planner, KeepsAPieceWithALiftAsItIs) {
  const Plan plan = plan_of({"p^2/2 + x^2/2 | lift=verlet", "g*u", "x^4"});
  ASSERT_EQ(plan.pieces.size(), 2U);
  EXPECT_EQ(plan.pieces[0].text, "x^4 + g*u");
  EXPECT_EQ(plan.pieces[1].flow, "strict lift of verlet");
}

TEST(Planner, ChoosesTheBestSchemeThatFits) {
  const std::string mechanical = "p^2/2 + x^4 + 0.1*u + x*sin(t)";
  EXPECT_EQ(scheme_of({mechanical}), "force_gradient6");
  EXPECT_EQ(scheme_of({mechanical}, "order=8"), "force_gradient8");
  EXPECT_EQ(scheme_of({"p^2/2 + x^4 + sqrt(x^2)"}), "blanes_moan_srkn14a");
  EXPECT_EQ(scheme_of({"p^4 + x^4"}), "blanes_moan_s10");
  EXPECT_EQ(scheme_of({"p^2/2", "x^4 + 0.1*u"}, "split=given"), "blanes_moan_s10");
  EXPECT_EQ(scheme_of({"x^4", "p^2/2 + 0.1*u"}, "split=given"), "blanes_moan_srkn11b");
  EXPECT_EQ(scheme_of({"p^2/2", "x^4"}, "split=given order=4"), "blanes_moan_s6");
  for (const int order : {1, 2, 4, 6, 8, 10}) {
    EXPECT_EQ(plan_of({mechanical}, 1, fmt::format("order={}", order)).scheme->order, order);
    EXPECT_EQ(plan_of({"p^2*u + x"}, 1, fmt::format("order={}", order)).scheme->order, order);
  }
}

TEST(Planner, RefusesAnRknSchemeThatWouldLoseItsOrder) {
  const std::vector<std::vector<std::string>> misfits{{"sqrt(1+p^2)", "x^2"},
                                                      {"p^2/2 + p^3", "x^2"},
                                                      {"p^2/2", "x^2 + 0.1*u"},
                                                      {"p^2/2 + u*sin(t)", "x^2"},
                                                      {"p^2*exp(-t)", "x^2"},
                                                      {"p^2*(1+u)", "x^2"},
                                                      {"p^2/2", "x^2", "0.1*u"},
                                                      {"p^2/2", "x^2", "x^4"},
                                                      {"p^2/2", "p"},
                                                      {"p*u", "x"}};
  for (const auto& pieces : misfits) {
    EXPECT_TRUE(
        throws([&] { plan_of(pieces, 1, "split=given scheme=bce_a19"); }, CONTACT_ERROR_OPTION, {"RKN", "order=8"}))
        << pieces[0];
  }
}

TEST(Planner, GivesAnRknSchemeItsDriftAndKickInEitherOrder) {
  for (const char* options : {"split=given scheme=bce_a19", "split=given scheme=bce_b17"}) {
    EXPECT_EQ(describe(plan_of({"p^2/2", "x^4"}, 1, options)), describe(plan_of({"x^4", "p^2/2"}, 1, options)));
  }
}

TEST(Planner, KeepsGivenPiecesAsTheyAre) {
  const Plan plan = plan_of({"x^2/2", "g*u", "p^2/2", "x^4"}, 1, "split=given scheme=strang");
  std::vector<std::string> substeps;
  for (const Call& call : plan.program.calls) {
    if (call.routine < plan.pieces.size()) {
      substeps.push_back(fmt::format("{} {}", plan.program.routines[call.routine].name, call.weight));
    }
  }
  EXPECT_EQ(substeps, (std::vector<std::string>{"x^2/2 0.5", "g*u 0.5", "p^2/2 0.5", "x^4 1", "p^2/2 0.5", "g*u 0.5",
                                                "x^2/2 0.5"}));
}

// A sum of terms of all families, with coefficients of either sign or zero that may depend on time.
Problem random_problem(std::mt19937& random, const std::string& start) {
  const std::vector<std::string> terms{"p1^2",
                                       "(p1+p2)^2",
                                       "(p2-1)^3",
                                       "sqrt(2+p1^2)",
                                       "p2",
                                       "cos(p1-t)",
                                       "1",
                                       "x1^2",
                                       "(x1*x2-1)^2",
                                       "sin(x1+t)",
                                       "u",
                                       "x1*u",
                                       "(u+x2)*cos(x1)",
                                       "u^2",
                                       "(u-t)^2",
                                       "u^3",
                                       "sqrt(4+u)",
                                       "u*p1",
                                       "(1+u)^2*p2",
                                       "sin(u*t)*p1",
                                       "u*p1^2",
                                       "(1+u)*(p1^2+p2^2)",
                                       "u*p1^2*p2",
                                       "u*(p1+1)^2",
                                       "(x1+p1)*(x1-p1)",
                                       "u*(u+p2+x1)"};
  const std::vector<std::string> coefficients{"", "", "-", "a*", "zero*", "cos(t)*", "(a+t)*", "1/a*"};
  const auto pick = [&](const auto& list) { return list[random() % list.size()]; };
  Problem problem{"0*a*zero" + start, {{"a", -1.3}, {"zero", 0}}, {}, 0.2};
  for (auto count = 1 + random() % 5; count > 0; --count) {
    const std::string coefficient = pick(coefficients);
    problem.formula += fmt::format(" + 0.4*{}{}", coefficient, pick(terms));
  }
  for (int i = 0; i < 5; ++i) problem.z0.push_back(pick(State{0, 0.3, -0.5, 0.7, 0.2}));
  return problem;
}

TEST(Planner, SolvesRandomHamiltoniansWithContactMethods) {
  std::mt19937 random(2026);
  for (int trial = 0; trial < 300; ++trial) {
    const Problem problem = random_problem(random, "");
    SCOPED_TRACE(problem.formula);
    const Outcome exact = solution(problem, 0.5, 5);
    const std::string backend = trial % 10 == 0 ? backends().back() : backends().front();
    EXPECT_LT(distance(integrate(problem, 0.5, 16, backend), exact), 1e-11);
    EXPECT_LT(distance(integrate_member(problem, 0.5, 16, backend), exact), 1e-11);
    EXPECT_LT(contact_defect(plan_of({problem.formula}, 2, "order=2"), problem, 0.3), 1e-14);
  }
}

TEST(Planner, SolvesRandomHamiltoniansThatNeedALift) {
  const std::vector<std::string> hard{"x1*p2",          "sin(x2*u)",    "x1^2*p1^2",  "cos(x1*p1-t)",
                                      "u*sqrt(1+p2^2)", "exp(u*p1)*x2", "a*p1*p2*u^2"};
  std::mt19937 random(2027);
  for (std::size_t trial = 0; trial < 70; ++trial) {
    const Problem problem = random_problem(random, " + 0.5*" + hard[trial % hard.size()]);
    SCOPED_TRACE(problem.formula);
    const Outcome exact = solution(problem, 0.5, 5);
    const std::string backend = trial % 5 == 0 ? backends().back() : backends().front();
    EXPECT_LT(distance(integrate(problem, 0.5, 16, backend), exact), 1e-11);
    EXPECT_LT(distance(integrate_member(problem, 0.5, 16, backend), exact), 1e-11);
    const auto integrator = make_integrator(problem, "order=2 " + backend);
    EXPECT_LT(contact_defect(as_map(integrator, problem.t0, {0.3}), problem.z0), 1e-12);
  }
}

}  // namespace
}  // namespace contact::testing
