// Every entry of the table of elementary functions, against its line in support/functions.cpp. The test of the back
// ends uses the same lines to check the last bits of the scalar and vector forms.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <fstream>

#include "formula/formula.hpp"
#include "run/formulas/feature_watch.hpp"
#include "support/functions.hpp"
#include "support/numeric.hpp"
#include "support/variable.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"

namespace contact::testing {
namespace {

double slope_by_differences(const std::function<long double(long double)>& f, long double at) {
  constexpr long double kSpacing = 1e-7L;
  return static_cast<double>((f(at + kSpacing) - f(at - kSpacing)) / (2 * kSpacing));
}

TEST(ElementaryFunctions, EachHasALineInTheTestsAndIsInTheManual) {
  std::vector<std::string> in_table;
  for (const Elementary function : elementary_functions()) {
    if (function_named(rules_of(function).name)) in_table.emplace_back(rules_of(function).name);
  }
  std::vector<std::string> tested;
  for (const FunctionCase& function : function_cases()) tested.push_back(function.name);
  EXPECT_EQ(tested, in_table);

  std::ifstream page(CONTACT_TEST_DATA "/../../docs/models.md");
  const std::string manual(std::istreambuf_iterator<char>(page), {});
  const std::string list = fmt::format("`{}`", fmt::join(in_table, " "));
  EXPECT_NE(manual.find(list), std::string::npos) << "docs/models.md must list " << list;
}

class EveryFunction : public ::testing::TestWithParam<FunctionCase> {
 protected:
  // The point that lies this share of the way through the range.
  double at(double share) const { return f_.from + share * (f_.to - f_.from); }

  const FunctionCase& f_ = GetParam();
};

TEST_P(EveryFunction, IsReadInAnyCaseAndPrintedBack) {
  const Problem point{"", {}, {at(0.3), at(0.8), 0}};
  const auto exact = static_cast<double>(f_.exact(at(0.3), at(0.8)));
  FunctionCase capital = f_;
  capital.name[0] = static_cast<char>(std::toupper(capital.name[0]));
  EXPECT_DOUBLE_EQ(value_of(capital.call("x", "u"), point), exact);
  EXPECT_DOUBLE_EQ(value_of(f_.call(fmt::to_string(at(0.3)), fmt::to_string(at(0.8))), point), exact);
  Graph graph(1);
  const Expr call = parse_formula(graph, f_.call("x", "u"));
  EXPECT_EQ(parse_formula(graph, to_formula(call)), call);
}

TEST_P(EveryFunction, RefusesAWrongNumberOfArgumentsAndTakesNoFurtherNameFromParameters) {
  Graph graph(1);
  const auto refused = [&](const std::string& formula, const std::string& words) {
    return throws([&] { parse_formula(graph, formula); }, CONTACT_ERROR_FORMULA, {f_.name, words});
  };
  const bool takes_more = f_.name == "min" || f_.name == "max";
  EXPECT_TRUE(takes_more || refused(f_.name + "(x, u, p)", f_.arity == 1 ? "one argument" : "two arguments"));
  EXPECT_TRUE(f_.arity == 1 || refused(f_.name + "(x)", "two arguments"));

  // Version 0.1 reserved these names, and any other may be a parameter in a formula that works today.
  const std::string reserved = " sqrt exp log sin cos tan sinh cosh tanh asin acos atan ";
  if (reserved.find(" " + f_.name + " ") != std::string::npos) {
    EXPECT_TRUE(refused(f_.name + "*x", "needs parentheses"));
  } else {
    EXPECT_EQ(value_at({f_.name + "*x", {{f_.name, 3}}, {2, 0, 0}}), 6);
  }
}

// One step of length 1 with H = f(x1, x2) gives u = −f and p = −∇f.
TEST_P(EveryFunction, HasItsValueAndItsSlopesOnEveryBackEnd) {
  for (const double share : {0.02, 0.45, 0.9}) {
    const double a = at(share);
    const double b = at(1 - share / 2);
    const Outcome exact{{a, b, -static_cast<double>(f_.exact(a, b)),
                         -slope_by_differences([&](long double x) { return f_.exact(x, b); }, a),
                         -slope_by_differences([&](long double x) { return f_.exact(a, x); }, b)}};
    for (const std::string& backend : backends()) {
      for (const auto run : {integrate, integrate_member}) {
        EXPECT_LT(distance(run({f_.call("x1", "x2"), {}, {a, b, 0, 0, 0}}, 1, 1, backend), exact), 1e-10) << backend;
      }
    }
  }
}

// With H = p + F(x), the position is the time and p falls by as much as F rises.
TEST_P(EveryFunction, IsFollowedByARunWithATolerance) {
  const double middle = at(0.5);
  const double reach = at(1) - middle;
  const auto exact = [&](double x) { return f_.exact(middle + reach * std::sin(x), middle + reach * std::cos(3 * x)); };
  const std::string formula =
      "p + " + f_.call(fmt::format("{} + {}*sin(x)", middle, reach), fmt::format("{} + {}*cos(3*x)", middle, reach));
  for (const auto run : {advanced, advanced_member}) {
    EXPECT_NEAR(run({formula, {}, {0, 0, 0}}, 20, "tolerance=1e-12").z[2], static_cast<double>(exact(0) - exact(20)),
                1e-10);
  }
}

// The steepest slope of f at these evenly spaced points, or NaN if f has no value at one of them.
double steepest_slope(const Section& f, double first, double spacing, int count) {
  double steepest = 0;
  for (int k = 0; k < count; ++k) {
    steepest = larger(steepest, std::abs(slope_by_differences(f.exact, first + k * spacing)));
  }
  return steepest;
}

// Wherever the step control accepts five samples, the function is not much steeper between them than at them.
TEST_P(EveryFunction, HidesNothingBetweenSamplesThatResolveItsFeatures) {
  for (const Section& section : sections_of(f_, "t")) {
    Hamiltonian hamiltonian(1);
    hamiltonian.add_formula("x*" + section.formula, "");
    const Plan plan = plan_of({"x*" + section.formula});
    FeatureWatch watch(std::make_shared<Features>("H", hamiltonian, plan));
    const State record(16, 1.0);
    int accepted = 0;
    int rejected = 0;
    for (double spacing = 0.01; spacing < 100; spacing *= 1.5) {
      for (double first = -6.05 * spacing; first < 3 * spacing; first += 0.3 * spacing) {
        const double at_samples = steepest_slope(section, first, spacing, 5);
        std::vector<Point> points;
        const State places{0, 1, 2, 3, 4};
        for (const double place : places) points.push_back({first + place * spacing, record.data()});
        const Roughness roughness = watch.look(points.data(), places.data(), points.size(), {});
        if (roughness.firm > 1 || roughness.at_kinks > 1) {
          ++rejected;
        } else if (!std::isnan(at_samples)) {
          ++accepted;
          ASSERT_LE(steepest_slope(section, first, spacing / 16, 65), 4 * at_samples + 1e-10)
              << section.formula << " from " << first << " with a spacing of " << spacing;
        }
      }
    }
    EXPECT_GT(accepted, 20) << section.formula;
    EXPECT_GT(rejected, 20) << section.formula;
  }
}

// One step of length 1 with H = f(x1, x2) gives p = −∇f, and its Jacobian holds the second derivatives.
TEST(ElementaryFunctions, HaveFiniteSlopesWhereTheirPlainFormulasHaveNone) {
  struct Case {
    const char* formula;
    double x1, x2, by_x1, by_x2;
  };
  for (const auto& [formula, x1, x2, by_x1, by_x2] : {Case{"sech(x1) + csch(x2)^2", 800, -900, 0, 0},
                                                      {"sech(x1)", 500, 0, -2 * std::exp(-500.0), 0},
                                                      {"erf(x1) + erfc(x2)", 1e200, 40, 0, 0},
                                                      {"asinh(x1) + acosh(x2)", -1e200, 1e200, 1e-200, 1e-200},
                                                      {"hypot(x1, x2)", 0, 0, 0, 0},
                                                      {"hypot(x1, x2)", 3e200, -4e200, 0.6, -0.8},
                                                      {"hypot(x1, x2)", 3e-100, -4e-100, 0.6, -0.8},
                                                      {"atan2(x1, x2)", 0, -2, -0.5, 0},
                                                      {"atan2(x1, x2)", 3e200, -4e200, -1.6e-201, -1.2e-201},
                                                      {"cbrt(x1) + x2*cbrt(x2)", -8, 0, 1.0 / 12, 0},
                                                      {"sqrt(max(0, x1)) + max(0, x2)^2.5", -1, -1, 0, 0},
                                                      {"abs(x1) + x2*x2/abs(2 + x2)", 0, 0, 0, 0},
                                                      {"x2*x1/abs(x1)", 0, 3, 0, 0}}) {
    for (const std::string& backend : backends()) {
      SCOPED_TRACE(formula + (" " + backend));
      const Problem problem{formula, {}, {x1, x2, 0, 0, 0}};
      const auto integrator = make_integrator(problem, backend);
      // The second derivative of x·cbrt(x) is truly infinite at 0.
      if (problem.formula.find("cbrt") != 0) ok(contact_integrator_track(integrator.get(), "jacobian", nullptr));
      ok(contact_integrator_step(integrator.get(), 1, 1));
      for (const State& z : {outcome_of(integrator, 5).z, integrate_member(problem, 1, 1, backend).z}) {
        EXPECT_NEAR(-z[3], by_x1, 1e-14 * std::abs(by_x1));
        EXPECT_NEAR(-z[4], by_x2, 1e-14 * std::abs(by_x2));
      }
    }
  }
}

TEST(ElementaryFunctions, ThatSwitchDoNotHideAValueThatIsMissing) {
  for (const char* formula : {"max(0, log(x))", "min(log(x), 0)", "sign(log(x))", "heaviside(log(x))"}) {
    EXPECT_TRUE(std::isnan(value_at({formula, {}, {-1, 0, 0}}))) << formula;
  }
}

TEST(ElementaryFunctions, TheirIntegralsDifferentiateBack) {
  int integrals = 0;
  for (const FunctionCase& function : function_cases()) {
    const Elementary id = function_named(function.name).value();
    const FunctionRules& rules = rules_of(id);
    for (const auto& [rule, exponent] :
         {std::pair{rules.integral, 1}, {rules.integral_of_square, 2}, {rules.integral_of_inverse_square, -2}}) {
      if (rule == nullptr) continue;
      ++integrals;
      Graph graph(1);
      const Expr x = graph.symbol(role::position);
      const long double a = 0.3L * function.from + 0.7L * function.to;
      const long double slope = Function({derivative(apply_rule(rule, apply(id, x)), x)}, {})({a, 0, 0})[0];
      EXPECT_NEAR(static_cast<double>(slope / std::pow(function.exact(a, a), exponent)), 1, 1e-14) << function.name;
    }
  }
  EXPECT_GE(integrals, 10);
}

INSTANTIATE_TEST_SUITE_P(Table, EveryFunction, ::testing::ValuesIn(function_cases()),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace contact::testing
