#include <fmt/format.h>
#include <gtest/gtest.h>

#include "support/handles.hpp"
#include "support/numeric.hpp"
#include "support/random.hpp"

namespace contact::testing {
namespace {

// s0 + d0 + Σ bracket(s, d), once each generator has shown its class.
std::string summed_back(const Problem& problem, const std::string& options = "") {
  const std::vector<std::string> generators = derived(problem.n(), "depth_one", problem.formula, options);
  EXPECT_EQ(generators.size() % 2, 0U);
  std::string total = fmt::format("({}) + ({})", generators[0], generators[1]);
  for (std::size_t i = 0; i < generators.size(); ++i) {
    std::int32_t strict = 0;
    std::int64_t degree = 0;
    ok(contact_formula_classify(problem.n(), generators[i].c_str(), &strict, &degree));
    EXPECT_TRUE(i % 2 == 0 ? strict == 1 : degree == 0 || degree == 1) << generators[i];
    if (i > 1 && i % 2 == 1) total += fmt::format(" + bracket({}, {})", generators[i - 1], generators[i]);
  }
  return total;
}

TEST(DepthOne, GivesTheFormFoundByHand) {
  EXPECT_EQ(derived(1, "depth_one", "p^2/2 + (x^2-1)^2 + s*p^2*u"),
            (std::vector<std::string>{"p^2/2", "(x^2 - 1)^2", "p^2", "s*u^2/2"}));
  EXPECT_EQ(derived(2, "depth_one", "(1 + x1*u)*p1^2*p2 + sin(x2)*u^2*p2^2 + x1*p1^2"),
            (std::vector<std::string>{"x1*p1^2 + p1^2*p2", "-2*cos(x2)*p2*u^3/3", "p1^2*p2", "x1*u^2/4", "p1*p2",
                                      "-u^3/6", "p2^2", "sin(x2)*u^3/3"}));
  EXPECT_EQ(derived(1, "depth_one", "sqrt(1+p^2) + exp(-u^2)*p"),
            (std::vector<std::string>{"sqrt(p^2 + 1)", "p*exp(-u^2)"}));
}

TEST(DepthOne, SumsBackToRandomHamiltonians) {
  Random random(4);
  for (int trial = 0; trial < 400; ++trial) {
    Problem problem = random.problem();
    problem.formula = trial % 2 == 0 ? random.polynomial() : random.polynomial_in_p();
    SCOPED_TRACE(problem.formula);
    EXPECT_NEAR(value_of(summed_back(problem), problem), value_at(problem), 1e-12);
  }
}

TEST(DepthOne, TakesACoefficientWithNoClosedIntegralThroughASurrogate) {
  const Problem problem{"a*x*exp(-u^2)*p^3 + sin(x+u)*p^2", {{"a", -2}}, {0.4, -0.7, 1.5}};
  std::int64_t needed = 0;
  EXPECT_TRUE(failed_with(contact_formula_derive(1, "depth_one", problem.formula.c_str(), "", nullptr, 0, &needed),
                          CONTACT_ERROR_OPTION, {"exp(-u^2)", "no closed form", "surrogate="}));
  const std::string total = summed_back(problem, "surrogate=chebyshev degree=20 box.u=-1:1");
  EXPECT_NEAR(value_of(total, problem), value_at(problem), 1e-12);
  EXPECT_NE(total.find("cos(x + u)"), std::string::npos);  // which stays exact
}

TEST(DepthOne, RefusesWhatIsNoPolynomialInPOrIsTooLarge) {
  const auto status_of = [](const char* formula, std::int64_t n) {
    std::int64_t needed = 0;
    return contact_formula_derive(n, "depth_one", formula, "", nullptr, 0, &needed);
  };
  EXPECT_TRUE(failed_with(status_of("p^2 + sin(p*u)", 1), CONTACT_ERROR_OPTION, {"\"sin(p*u)\"", "surrogate="}));
  EXPECT_TRUE(failed_with(status_of("(x+u+p)^500", 1), CONTACT_ERROR_LIMIT, {"degree 500"}));
  EXPECT_TRUE(failed_with(status_of("u*sum(i=1:n, p[i])^2", 50), CONTACT_ERROR_LIMIT, {"1000 brackets"}));
  EXPECT_TRUE(failed_with(status_of("u*sum(i=1:n, p[i])^30", 50), CONTACT_ERROR_LIMIT, {"too large"}));
}

}  // namespace
}  // namespace contact::testing
