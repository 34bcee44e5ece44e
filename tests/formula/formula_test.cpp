#include "formula/formula.hpp"

#include <gtest/gtest.h>

#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

// At x = 2, u = 3, p = 5, t = 7.
double value(const std::string& formula, const ParameterMap& parameters = {}) {
  return value_at({formula, parameters, {2, 3, 5}, 7});
}

// At x = (1, 2, 3), u = 4, p = (5, 6, 7).
double value_in_3d(const std::string& formula, const ParameterMap& parameters = {}) {
  return value_at({formula, parameters, {1, 2, 3, 4, 5, 6, 7}});
}

::testing::AssertionResult refused(const std::string& formula, const std::vector<std::string>& words, std::size_t n = 1,
                                   contact_status status = CONTACT_ERROR_FORMULA) {
  Graph graph(n);
  return throws([&] { parse_formula(graph, formula); }, status, words);
}

TEST(Formula, FollowsThePrecedenceOfMathematics) {
  EXPECT_EQ(value("x + u*p - t"), 10);
  EXPECT_EQ(value("-x^2"), -4);
  EXPECT_EQ(value("x^3^2"), 512);
  EXPECT_EQ(value("x**-2"), 0.25);
  EXPECT_EQ(value("2^-x*u"), 0.75);
  EXPECT_EQ(value("1/2"), 0.5);
  EXPECT_EQ(value("p/x/x"), 1.25);
  EXPECT_EQ(value("p - u - x"), 0);
  EXPECT_EQ(value("p - (u - x)"), 4);
  EXPECT_EQ(value("u*-x + +p - -t"), 6);
  EXPECT_EQ(value("(-x)^2 - -(x + u)"), 9);
  EXPECT_EQ(value("n + pi - π"), 1);
}

TEST(Formula, ReadsNumbersFromCFortranAndJulia) {
  for (const char* text : {"1e-3", "1.0d-3", "1.D-3", ".001", "0.1E-2", "1e−3", "0.00001e+2"}) {
    EXPECT_EQ(value(text), 1e-3) << text;
  }
}

TEST(Formula, EveryWayOfTypingGivesTheSameNode) {
  Graph graph(1);
  const Expr plain = parse_formula(graph, "p^2/2 - 3*x^3 + g*u*x^-1");
  for (const char* text : {"p**2/2-3*x**3+g*u*x**(-1)", "p²/2 − 3·x³ + g×u⋅x⁻¹", "p1^2/2 - 3*x[1]^3 + g*u*x[n]^-1",
                           "\xEF\xBB\xBFp^2/2\r\n\t- 3*x^3\u00A0+\u2009g*u*x^-1\r\n"}) {
    EXPECT_EQ(parse_formula(graph, text), plain) << text;
  }
}

TEST(Formula, OtherNamesAreParametersExactlyAsWritten) {
  Graph graph(1);
  parse_formula(graph, "gamma + γ + x0 + q + X + Gamma + ω₀ + k_B + m[3] + 0*unused + sum");
  EXPECT_EQ(graph.parameters(),
            (std::vector<std::string>{"gamma", "γ", "x0", "q", "X", "Gamma", "ω₀", "k_B", "m[3]", "unused", "sum"}));
}

TEST(Formula, SumsNestAndComputeIndices) {
  EXPECT_EQ(value_in_3d("sum(i=1:n, i*x[i]*p[n+1-i])"), 7 + 24 + 45);
  EXPECT_EQ(value_in_3d("sum(i=1:n, sum(j=i+1:n, x[i]*x[j]))"), 2 + 3 + 6);
  EXPECT_EQ(value_in_3d("sum(i=1:n/3, x[3*i-2] + x[3*i]) + sum(i=2:2, p[i])"), 10);
  EXPECT_EQ(value_in_3d("sum(i=1:2, m[i]*x[i+1])", {{"m[1]", 10}, {"m[2]", 100}}), 320);
  EXPECT_EQ(value_in_3d("u + sum(i=2:1, x[i+7]) + i", {{"i", 0.5}}), 4.5);
}

TEST(Formula, AnErrorGivesTheColumnTheCauseAndTheFix) {
  EXPECT_TRUE(refused("p^2/2 +  2x", {"column 10", "\"2x\" has no operator", "\"2*x\""}));
  EXPECT_TRUE(refused("γ·u + (x+1)(x-1)", {"column 11", "no operator"}));
  EXPECT_TRUE(refused("p^2\n + sin x", {"line 2, column 4", "\"sin(x)\""}));
  EXPECT_TRUE(refused("sin^2(x)", {"sin(...)^"}));
  EXPECT_TRUE(refused("0,5*p^2", {"column 2", "decimal comma", "\"0.5\""}));
  EXPECT_TRUE(refused("cos(0,5*x)", {"decimal comma"}));
  EXPECT_TRUE(refused("atan(x, u)", {"one argument"}));
  EXPECT_TRUE(refused(" \n", {"empty"}));
  EXPECT_TRUE(refused("x +", {"ends after \"+\""}));
  EXPECT_TRUE(refused("x + * u", {"column 5", "found \"*\""}));
  EXPECT_TRUE(refused("u*(x + 1", {"column 3", "never closed"}));
  EXPECT_TRUE(refused("x + 1)", {"column 6", "closes nothing"}));
  EXPECT_TRUE(refused("H = p^2", {"right-hand side"}));
  EXPECT_TRUE(refused("spline(x, 1)", {"not a function"}));
  EXPECT_TRUE(refused("x(1)", {"x[...]"}));
  EXPECT_TRUE(refused("x + \xFF", {"column 5", "UTF-8"}));
  EXPECT_TRUE(refused("x + \xCE", {"UTF-8"}));
  EXPECT_TRUE(refused("bracket(x)", {"column 10", "bracket(A, B)"}));
  EXPECT_TRUE(refused("bracket(x, p, u)", {"column 13", "bracket(A, B)"}));
  EXPECT_TRUE(refused("bracket(x, p", {"never closed"}));
  EXPECT_TRUE(refused("sum(i, x)", {"sum(i=1:n, ...)"}));
}

TEST(Formula, RefusesNumbersThatAreNotFinite) {
  EXPECT_TRUE(refused("1e999*x", {"1e999", "range"}));
  EXPECT_TRUE(refused("u + x/(2-2)", {"column 5", "divides by zero"}));
  EXPECT_TRUE(refused("x*sqrt(-1)", {"sqrt(-1)", "no finite value"}));
  EXPECT_TRUE(refused("1e200*x*a*1e200", {"no finite value"}));
}

TEST(Formula, RefusesBadIndices) {
  EXPECT_TRUE(refused("x2", {"\"x2\"", "n = 1"}));
  EXPECT_TRUE(refused("p99999999999999999999999", {"n = 1"}));
  EXPECT_TRUE(refused("sum(i=1:n, x[i+1])", {"x[i+1]", "index 3", "n = 2"}, 2));
  EXPECT_TRUE(refused("x[0]", {"from 1"}));
  EXPECT_TRUE(refused("m[0]", {"start at 1"}));
  EXPECT_TRUE(refused("x", {"needs an index"}, 2));
  EXPECT_TRUE(refused("x[n/2]", {"1.5", "whole"}, 3));
  EXPECT_TRUE(refused("x[k]", {"not an index"}));
  EXPECT_TRUE(refused("u[1]", {"takes no index"}));
  EXPECT_TRUE(refused("m + m[1]", {"both alone and as \"m[1]\""}));
  EXPECT_TRUE(refused("sum(t=1:2, t)", {"\"t\" is taken"}));
  EXPECT_TRUE(refused("sum(i=1:2, sum(i=1:2, i))", {"\"i\" is taken"}));
}

TEST(Formula, RefusesWhatIsTooLarge) {
  EXPECT_TRUE(refused(std::string(100'000, '(') + "x", {"nested"}, 1, CONTACT_ERROR_LIMIT));
  EXPECT_TRUE(refused("sum(i=1:1e12, x)", {"sums"}, 1, CONTACT_ERROR_LIMIT));
  EXPECT_TRUE(refused(std::string(5'000'000, ' '), {"bytes"}, 1, CONTACT_ERROR_LIMIT));
}

}  // namespace
}  // namespace contact::testing
