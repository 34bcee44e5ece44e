// The planner's choice among exact flows and lifts.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "plan/derived/description.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"
#include "support/random.hpp"

namespace contact::testing {
namespace {

::testing::AssertionResult says(const std::string& formula, const std::string& words, std::int64_t n = 1) {
  const std::string text = describe(plan_of({formula}, n));
  if (text.find(words) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << text;
}

TEST(Planner, TakesAQuadraticAsOneExactStep) {
  for (const char* formula : {"p^2/2 + x^2/2 + g*u", "(p+x)^2 - x + 2 + u", "p^2/(2*m) + m*x", "x*p + u"}) {
    EXPECT_EQ(flows_of(formula), "quadratic") << formula;
  }
  EXPECT_TRUE(says("p^2 + x^2", "a step of any size is exact"));
  EXPECT_EQ(flows_of("p^2/2 + x^2/2 + x^4 + u"), "damped drift, kick");
  EXPECT_EQ(flows_of("p^2/2 + (1+cos(t))*x^2"), "drift, kick");
  EXPECT_EQ(flows_of("p^2/2 + x^2/2", 1, "scheme=strang"), "drift, kick");
  const std::string chain = "sum(i=1:n, p[i]^2) + sum(i=2:n, (x[i]-x[i-1])^2)";
  EXPECT_EQ(flows_of(chain, 6), "quadratic");
  EXPECT_EQ(flows_of(chain, 60), "drift, kick");
}

TEST(Planner, GivesAQuadraticPieceAnRknScheme) {
  const auto [problem, t1, end] = reference_case("magnetic");
  EXPECT_EQ(flows_of(problem.formula, 2), "quadratic, kick");
  const Problem forced{problem.formula + " + x1*sin(x2-t) + x1*p1/3", {}, problem.z0};
  for (const auto& [scheme, order] : {std::pair{"blanes_moan_srkn6b", 4}, {"blanes_moan_srkn11b", 6}, {"bce_a17", 8}}) {
    const auto integrator = make_integrator(forced, fmt::format("scheme={}", scheme));
    EXPECT_NEAR(observed_order(integrator, forced, t1, solution(forced, t1)), order, 0.3) << scheme;
  }
}

TEST(Planner, RunsMixedPolynomialsWithNoImplicitSolve) {
  for (const char* name : {"magnetic", "polynomial_mixed_2d", "affine_2d"}) {
    for (const int order : {1, 2, 4, 6, 8, 10}) {
      for (const Piece& piece :
           plan_of({reference_case(name).problem.formula}, 2, fmt::format("order={}", order)).pieces) {
        EXPECT_EQ(piece.order, Piece::kExact) << name << ", order " << order << ": " << piece.flow;
      }
    }
  }
}

TEST(Planner, WeighsManyMonomialsAgainstOneLift) {
  EXPECT_EQ(flows_of("p^2 + x^4 + (1+x^2)^2*p^2*u"), "drift, kick, monomial, monomial, monomial");
  EXPECT_EQ(flows_of("(x1*x2 + sin(x2))*p3^2*u^2 + x1*u^2*p3^2", 3), "monomial");
  const std::string many = "sum(i=1:4, sum(j=1:4, sum(k=2:4, x^i*u^j*p^k)))";
  EXPECT_EQ(flows_of(many), "homogeneous lift of gauss");
  EXPECT_TRUE(says(many, "why: not flows by family, with monomial flows (48 pieces, about "));
  EXPECT_EQ(flows_of("sum(k=3:1500, u^k)"), "prolonged lift of extrapolation");
}

TEST(Planner, TakesCollocationWhereHSplitsBadly) {
  const std::string geodesic = "((1-2/x1)*p1^2 + p2^2/x1^2 - 1/(1-2/x1))/2 + 1e-6*u";
  EXPECT_TRUE(says(geodesic, "scheme: gauss6", 2));
  EXPECT_TRUE(says(geodesic, "why: chose collocation of all the terms", 2));
  EXPECT_TRUE(says("exp((p^2+x^2)/4)*cosh(u/2)", "scheme: gauss6"));
  EXPECT_EQ(flows_of("p^2/2 - cos(x) + u"), "damped drift, kick");
}

TEST(Planner, SaysWhy) {
  EXPECT_TRUE(says("p^2 + x^4", "why: the terms fall into families with exact flows"));
  EXPECT_TRUE(says("p^2 + x^4 + x*p^3", "why: chose flows by family, with monomial flows (3 pieces"));
  EXPECT_TRUE(says("p^2 + x^4 + x*p^3", "why: not one lift of all the terms (1 piece"));
  EXPECT_TRUE(says("p^2 + sin(x*p)", "why: the term \"sin(x*p)\" has no exact flow"));
  EXPECT_TRUE(says("(x-100)^2*(x+1)^2*p^2", "would be a sum of much larger ones"));
  EXPECT_TRUE(says("sum(k=1:300, x^k*p^2)", "more than 200 monomials"));
  EXPECT_TRUE(says("p^2 | lift=verlet", "why: the pieces are those that were given"));
}

TEST(Planner, GivesRandomHamiltoniansAContactMethodOfTheOrderAskedFor) {
  Random random(6);
  int measured = 0;
  for (int trial = 0; trial < 360; ++trial) {
    Problem problem = random.problem();
    problem.formula = trial % 2 == 0 ? random.polynomial() : random.smooth();
    if (trial % 5 < 2) problem.formula += " + sum(i=1:n, p[i]^2 + x[i]^2)/2";
    SCOPED_TRACE(problem.formula);
    const int order = 2 + 2 * (trial % 3);
    const double t1 = trial % 4 < 2 ? 0.8 : -0.3;
    const std::string backend = trial % 11 == 0 ? backends().back() : backends().front();
    const auto integrator = make_integrator(problem, fmt::format("order={} {}", order, backend));
    measured += expect_order_or_exactness(integrator, problem, t1, order - 0.5) ? 1 : 0;
    EXPECT_LT(contact_defect(as_map(integrator, problem.t0, {0.2}), problem.z0), 1e-12);
  }
  EXPECT_GE(measured, 350);  // the others are exact
}

}  // namespace
}  // namespace contact::testing
