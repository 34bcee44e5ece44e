#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "formula/formula.hpp"
#include "support/numeric.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/polynomial.hpp"
#include "symbolic/print.hpp"

namespace contact::testing {
namespace {

class Symbolic : public ::testing::Test {
 protected:
  Expr read(const std::string& text) { return parse_formula(graph_, text); }
  double value(Expr e) { return static_cast<double>(Function({e}, parameters_)(at_, 0.9L)[0]); }

  Graph graph_{1};
  Jet z_ = coordinates(graph_);
  ParameterMap parameters_{{"a", 1.7}, {"b", -0.6}, {"m", 2.5}};
  std::vector<long double> at_{0.3L, 0.45L, 0.7L};
};

const std::vector<std::string> kFormulas{"exp(x*p) + log(x+u)*sqrt(1+p^2)",
                                         "sin(x)*cos(u*t) - tan(p)/x",
                                         "sinh(x*u) + cosh(p)^3 - tanh(a*x)",
                                         "asin(x) + acos(u*p) + atan(p/u)",
                                         "x^m/m + a^u + x^p - (1+u)^-1.5 + p^(1/3)",
                                         "-(x-a)^2/(2*b) - 1/(x*p)^2 + 2^x + (x^m)^a",
                                         "(x+u+p)^4/(1+a) - (x-1)*(x+2)*(u+b) + 1e-7*x + 0.1*(p*a)^-3"};

TEST_F(Symbolic, EqualExpressionsAreOneNode) {
  EXPECT_EQ(read("x*p + a"), read("a + p*x"));
  EXPECT_EQ(read("2*x*3"), read("6*x"));
  EXPECT_EQ(read("x*x*x"), read("x^3"));
  EXPECT_TRUE(read("x*p - p*x").is(0));
  EXPECT_NE(read("sqrt(x^2)"), read("x"));
}

TEST_F(Symbolic, WhatIsFreeOfTheStateBecomesOneCoefficient) {
  const Expr product = read("a*x*cos(t)*p*3/m");
  EXPECT_FALSE(product[0].depends_on(role::state));
  EXPECT_EQ(product[1], z_.x[0] * z_.p[0]);
}

TEST_F(Symbolic, GradientsAgreeWithDifferences) {
  for (const std::string& text : kFormulas) {
    const Expr f = read(text);
    Function function({f}, parameters_);
    const std::vector<long double> slopes = Function(gradient(f, as_state(z_)), parameters_)(at_, 0.9L);
    for (std::size_t i = 0; i < at_.size(); ++i) {
      const auto shifted = [&](long double by) {
        std::vector<long double> z = at_;
        z[i] += by;
        return function(z, 0.9L)[0];
      };
      const auto difference = static_cast<double>((shifted(1e-7L) - shifted(-1e-7L)) / 2e-7L);
      EXPECT_NEAR(static_cast<double>(slopes[i]), difference, 1e-10 * (1 + std::abs(difference))) << text;
    }
  }
}

TEST_F(Symbolic, AZeroExponentHasNoSlopeAtZero) {
  EXPECT_EQ(Function({derivative(read("x^m"), z_.x[0])}, {{"m", 0}})({0, 0, 0})[0], 0);
}

TEST_F(Symbolic, PrintedTextParsesBackToTheSameValue) {
  for (const std::string& text : kFormulas) {
    for (const Expr e : {read(text), derivative(read(text), z_.u)}) {
      const std::string printed = to_text(e, 10'000);
      EXPECT_NEAR(value(read(printed)), value(e), 1e-14 * std::abs(value(e))) << printed;
    }
  }
}

TEST_F(Symbolic, PrintsAsPeopleWrite) {
  EXPECT_EQ(to_text(read("(x^2-1)^2")), "(x^2 - 1)^2");
  EXPECT_EQ(to_text(read("u*p^2*a")), "a*p^2*u");
  EXPECT_EQ(to_text(read("-0.5*p^2/m")), "-p^2/(2*m)");
  EXPECT_EQ(to_text(read("1/sqrt(1+x)")), "1/sqrt(x + 1)");
  EXPECT_EQ(to_text(read("sin(x+u+p)"), 6), "sin(p ...");
}

TEST_F(Symbolic, ExpandingKeepsTheValue) {
  for (const std::string& text : kFormulas) {
    for (const Roles open : {Roles{0}, role::momentum, Roles{role::state | role::parameter}}) {
      const double expected = value(read(text));
      EXPECT_NEAR(value(to_expression(graph_, expand(read(text), open))), expected, 1e-14 * std::abs(expected)) << text;
    }
  }
}

TEST_F(Symbolic, ExpandsNoMoreThanItMust) {
  EXPECT_EQ(expand(read("(x^2-1)^2")).size(), 1U);
  EXPECT_EQ(expand(read("u*(x-1)*(x+1)")).size(), 1U);
  EXPECT_EQ(expand(read("(1+u)*(x^2-1)^2")).size(), 2U);
  EXPECT_EQ(expand(read("(x^2-1)^2"), role::position).size(), 3U);
  EXPECT_EQ(expand(read("(x+u+p)^500")).size(), 1U);
}

TEST_F(Symbolic, FindsDegrees) {
  EXPECT_EQ(polynomial_degree(read("(p+sin(x))^2*p + u"), role::momentum), 3);
  EXPECT_EQ(polynomial_degree(read("sqrt(1+p^2)"), role::momentum), std::numeric_limits<double>::infinity());
  EXPECT_EQ(homogeneous_degree(read("a*sqrt(p^2 + b*p^2)^3"), role::momentum), read("3"));
  EXPECT_EQ(homogeneous_degree(read("p^m"), role::momentum), read("m"));
  EXPECT_FALSE(homogeneous_degree(read("p^2 + p"), role::momentum));
  EXPECT_FALSE(homogeneous_degree(read("exp(p)"), role::momentum));
}

TEST_F(Symbolic, DeepExpressionsNeedNoDeepStack) {
  Expr total = graph_.constant(0);
  for (int k = 1; k <= 100'000; ++k) total = total + sin(z_.x[0] * k);
  EXPECT_EQ(Function({derivative(total, z_.x[0])}, {})({0, 0, 0})[0], 100'000.0L * 100'001 / 2);
  EXPECT_EQ(expand(total).size(), 100'000U);
}

TEST(Memo, AgreesWithAMapAndKeepsItsEntriesInPlace) {
  Memo<std::size_t, std::size_t, std::hash<std::size_t>> memo;
  std::map<std::size_t, std::size_t> expected{{7, 0}};
  const std::size_t* first = &memo[7];
  for (std::size_t i = 1; i < 50'000; ++i) {
    const std::size_t key = i % 3 == 0 ? i : i * i % 30'011 * 4096;
    ASSERT_EQ(memo.emplace(key, i).second, expected.emplace(key, i).second);
    ASSERT_EQ(memo.count(key + 1), expected.count(key + 1));
  }
  for (const auto& [key, value] : expected) ASSERT_EQ(memo.at(key), value);
  EXPECT_EQ(&memo.at(7), first);
  EXPECT_THROW(memo.at(1), std::out_of_range);
}

}  // namespace
}  // namespace contact::testing
