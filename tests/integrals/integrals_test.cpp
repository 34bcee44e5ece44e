#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "formula/formula.hpp"
#include "integrals/antiderivative.hpp"
#include "integrals/repeated.hpp"
#include "support/numeric.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"

namespace contact::testing {
namespace {

const ParameterMap kParameters{{"a", 0.7}, {"b", -1.2}};

// ∫ (to − s)^(r−1)/(r − 1)! · f(s) ds, which is the r-th integral of f from `from`, by Simpson's rule.
double simpson(Expr f, double x, long double from, long double to, int r = 1) {
  constexpr int kIntervals = 4000;
  Function function({f}, kParameters);
  long double total = 0;
  for (int i = 0; i <= kIntervals; ++i) {
    const long double s = from + (to - from) * i / kIntervals;
    const long double weight = i % kIntervals == 0 ? 1 : 2 + 2 * (i % 2);
    total += weight * std::pow(to - s, r - 1) / std::tgamma(r) * function({x, s, 0})[0];
  }
  return static_cast<double>(total * (to - from) / (3 * kIntervals));
}

TEST(Antiderivative, AgreesWithQuadratureForEveryFamily) {
  for (const char* formula : {"3",
                              "x*u^4 - u",
                              "(1+a*u)^3*u",
                              "(u-2)^20",
                              "1/u",
                              "u^2/(u-3)",
                              "u*sqrt(2+x*u)",
                              "(1+u)^b*u",
                              "1/(2+u)^2",
                              "1/(u*(1+u)^2)",
                              "u/((u-2)*(3*u+1))",
                              "u^2*exp(a*u+x)",
                              "2^u*u",
                              "sin(x+u)",
                              "u*cos(b*u)^3",
                              "exp(-u)*sin(2*u)*cos(u+x)",
                              "exp(a*u)*cos(b*u)*u",
                              "sinh(u)^2*cosh(2*u)",
                              "exp(u)/exp(u+x)",
                              "tan(u)",
                              "tanh(a*u)",
                              "tan(u)^2",
                              "tanh(u)^2",
                              "1/cos(u)^2",
                              "1/cosh(2*u)^2",
                              "u^2*log(1+u)",
                              "log(u)^2",
                              "log(u)/u",
                              "u^2*atan(a*u+x)",
                              "asin(u)",
                              "u*acos(u/2)",
                              "1/(1+u^2)",
                              "u^3/(u^2+u+1)^2",
                              "1/(u^2-4)",
                              "u^2*sqrt(1+u^2)",
                              "1/sqrt(4-u^2)",
                              "(2+u^2)^-1.5",
                              "u^2/(1+u^2)^1.5",
                              "u/sqrt(x^2+u^2)",
                              "u*exp(-u^2)",
                              "cos(u)/(2+sin(u))",
                              "exp(u)*sqrt(1+exp(u))",
                              "(1+exp(u))^2"}) {
    Graph graph(1);
    const Expr f = parse_formula(graph, formula);
    const std::optional<Expr> found = antiderivative(f);
    ASSERT_TRUE(found) << formula;
    Function integral({parse_formula(graph, to_formula(*found))}, kParameters);
    const double exact = simpson(f, 0.4, 0.3, 0.8);
    EXPECT_NEAR(static_cast<double>(integral({0.4, 0.8, 0})[0] - integral({0.4, 0.3, 0})[0]), exact,
                1e-12 * std::max(1.0, std::abs(exact)))
        << formula;
  }
}

TEST(Antiderivative, InventsNone) {
  for (const char* formula : {"exp(-u^2)", "sin(u)/u", "sqrt(1+u^3)", "u^u", "1/log(u)", "u*tan(u)", "exp(exp(u))"}) {
    Graph graph(1);
    EXPECT_FALSE(antiderivative(parse_formula(graph, formula))) << formula;
  }
}

// The slope of each argument is x, or a multiple of it.
TEST(RepeatedIntegrals, AndTheirSlopesAreRegularWhereTheSlopeOfTheArgumentVanishes) {
  for (const char* formula : {"sin(x*u)", "u*exp(a*x*u+1)", "cos(x*u+b)^2", "1/(4+x*u)", "u*sqrt(4+x*u)", "(4+x*u)^b",
                              "log(4+x*u)", "atan(x*u)"}) {
    Graph graph(1);
    const Expr x = graph.symbol(role::position);
    const Expr f = parse_formula(graph, formula);
    const int count = f.function() == Elementary::atan ? 1 : 2;
    const std::optional<Vector> integrals =
        repeated_integrals(graph, expand(f).begin()->first, static_cast<std::size_t>(count), Integrals::regular);
    ASSERT_TRUE(integrals) << formula;
    for (int r = 1; r <= count; ++r) {
      const Expr integral = (*integrals)[static_cast<std::size_t>(r)];
      FunctionOf<double> values({integral, derivative(integral, x)}, kParameters);
      for (const double at : {0.0, 1e-9, -0.01, 0.16, 0.17, -0.33, 0.34, 0.66, -0.67, 2.0}) {
        SCOPED_TRACE(fmt::format("{}, integral {}, x = {}", formula, r, at));
        EXPECT_NEAR(values({at, 1.5, 0})[0], simpson(f, at, 0, 1.5, r), 1e-12);
        EXPECT_NEAR(values({at, 1.5, 0})[1], simpson(derivative(f, x), at, 0, 1.5, r), 1e-11);
      }
    }
  }
}

}  // namespace
}  // namespace contact::testing
