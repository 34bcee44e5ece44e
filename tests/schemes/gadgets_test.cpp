#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <cmath>

#include "plan/derived/description.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"
#include "support/random.hpp"

namespace contact::testing {
namespace {

const std::string kMechanical = "p^2/2 + (x^2-1)^2";

// At T = 2, for 100, 200, ..., 3200 steps, with the first piece outermost.
std::vector<double> double_well_errors(const std::vector<std::string>& pieces, const std::string& scheme = "strang") {
  const auto [problem, t1, end] = reference_case("double_well");
  const auto integrator = make_integrator(problem, "split=given scheme=" + scheme, pieces);
  std::vector<double> errors;
  for (std::int64_t steps = 100; steps <= 3200; steps *= 2) {
    errors.push_back(distance(restarted(integrator, problem, t1, steps), end));
  }
  return errors;
}

double slope_at(const std::vector<double>& errors, std::size_t i) { return std::log2(errors[i] / errors[i + 1]); }

TEST(DoubleWell, TheSplittingsIntoExactFlowsAreOfOrderTwo) {
  const std::vector<double> tv = double_well_errors({"(x^2-1)^2", "(1+2*sigma*u)*p^2/2"});
  const std::vector<double> csc = double_well_errors({"sigma*p^2*u", kMechanical + " | lift=verlet"});
  EXPECT_NEAR(tv[0] / 2.2e-4, 1, 0.05);
  EXPECT_NEAR(csc[0] / 4.2e-4, 1, 0.05);
  for (std::size_t i = 0; i < 5; ++i) {
    EXPECT_NEAR(slope_at(tv, i), 2, 0.005);
    EXPECT_NEAR(slope_at(csc, i), 2, 0.005);
  }
}

TEST(DoubleWell, ThePapersGadgetsHaveTheirErrorsAndSlopes) {
  struct Row {
    std::string options;
    double error;
    double first_slope;
    double last_slope;
  };
  for (const Row& row : {Row{"basic", 0.25, 0.39, 0.47}, Row{"symmetric substeps=4", 1.1e-3, 1.49, 1.13},
                         Row{"yoshida substeps=4", 6.4e-4, 1.58, 1.08}}) {
    const auto errors = double_well_errors({"sigma*p^2*u | gadget=" + row.options, kMechanical + " | lift=verlet"});
    EXPECT_NEAR(errors[0] / row.error, 1, 0.05) << row.options;
    EXPECT_NEAR(slope_at(errors, 0), row.first_slope, 0.01) << row.options;
    EXPECT_NEAR(slope_at(errors, 4), row.last_slope, 0.01) << row.options;
  }
}

// The figures at 200 steps depend on the order of the pieces, and on the scheme of each order.
TEST(DoubleWell, TheConjugateGadgetKeepsTheOrderOfTheScheme) {
  for (const auto& [scheme, order, error] :
       {std::tuple{"strang", 2, 5.9e-5}, {"suzuki4", 4, 5.1e-9}, {"yoshida6", 6, 6.9e-11}}) {
    const auto errors = double_well_errors({"p^2/2", "(x^2-1)^2", "sigma*p^2*u | gadget=conjugate"}, scheme);
    EXPECT_NEAR(slope_at(errors, 0), order, 0.02) << scheme;
    EXPECT_LT(errors[1], 10 * error) << scheme;
  }
}

// One step of ε² against the flow of the bracket.
TEST(Gadgets, HaveTheirLocalRatesForEitherSignOfTimeAndCoefficient) {
  for (const auto& [gadget, rate] : {std::pair{"basic", 3}, {"symmetric", 4}, {"yoshida", 4}}) {
    for (const auto& [sigma, sign] : {std::pair{1.0, 1}, {1.0, -1}, {-0.6, 1}, {-0.6, -1}}) {
      const Problem problem{fmt::format("s*p^2*u | gadget={}", gadget), {{"s", sigma}}, {0.5, 0.3, 1}};
      const auto error = [&problem, direction = sign](double epsilon) {
        const double h = direction * epsilon * epsilon;
        return distance(integrate(problem, h, 1, "backend=interpreter"), solution(problem, h, 1));
      };
      EXPECT_NEAR(std::log2(error(0.004) / error(0.002)), rate, 0.02) << gadget << ", " << sigma << ", " << sign;
    }
  }
}

TEST(Gadgets, DoNothingWhenTheirCoefficientIsZero) {
  for (const char* gadget : {"basic", "symmetric", "yoshida", "conjugate"}) {
    const Problem problem{fmt::format("s*x*p^2*u | gadget={}", gadget), {{"s", 0}}, {0.5, 0.3, 1}};
    EXPECT_LT(distance(integrate(problem, 1, 2), {problem.z0}), 1e-14) << gadget;
  }
}

TEST(ConjugateGadget, ShowsEveryOrderOnAMixedPolynomialWithNoImplicitSolve) {
  for (const char* name : {"double_well", "polynomial_mixed_2d"}) {
    auto [problem, t1, end] = reference_case(name);
    problem.formula += " | gadget=conjugate";
    for (const int order : {2, 4, 6}) {
      const std::string options = fmt::format("order={}", order);
      EXPECT_NEAR(observed_order(make_integrator(problem, options), problem, t1, end), order, 0.1) << name;
      EXPECT_TRUE(plan_of({problem.formula}, problem.n(), options).graph().procedures().empty());
    }
  }
}

// The g of this one has no exact flow, so it is lifted, at the order of the scheme.
TEST(ConjugateGadget, KeepsHighOrdersWithALiftedGenerator) {
  const Problem problem{
      "p1^2/2 + x1 + (u + sin(x2)*u^3 + x1*u^2*cos(t))*p1^2/2 | gadget=conjugate", {}, {0.5, 1, 0.3, 0.9, 0}};
  const Outcome end = solution(problem, 1.5);
  for (const auto& [order, steps] : {std::pair{1, 256L}, {2, 64L}, {4, 32L}, {6, 32L}, {8, 16L}}) {
    const auto integrator = make_integrator(problem, fmt::format("order={} backend=interpreter", order));
    const double coarse = distance(restarted(integrator, problem, 1.5, steps), end);
    EXPECT_NEAR(std::log2(coarse / distance(restarted(integrator, problem, 1.5, 2 * steps), end)), order, 0.3);
  }
}

TEST(Gadgets, HaveTheirOrdersAndAreContactOnRandomHamiltonians) {
  Random random(5);
  int measured = 0;
  for (std::size_t trial = 0; trial < 120; ++trial) {
    const auto [gadget, order] = std::vector<std::pair<std::string, double>>{
        {"basic", 0.5}, {"symmetric", 1}, {"yoshida substeps=2", 1}, {"conjugate", 4}}[trial % 4];
    Problem problem = random.problem();
    problem.formula = (order == 4 ? random.polynomial() : random.polynomial_in_p()) + " + u*p1^2/3 | gadget=" + gadget;
    SCOPED_TRACE(fmt::format("{} from {}", problem.formula, fmt::join(problem.z0, ", ")));
    const double t1 = problem.t0 + (trial % 8 < 4 ? 1 : -1) * (order == 4 ? 0.3 : 0.05);
    const std::string backend = trial % 15 == 0 ? backends().back() : backends().front();
    const auto integrator = make_integrator(problem, (order == 4 ? "order=4 " : "") + backend);
    EXPECT_NE(description(integrator).find(fmt::format("order: {}", order)), std::string::npos);
    measured += expect_order_or_exactness(integrator, problem, t1, order * 0.9) ? 1 : 0;
    // An implicit lift of s0 has no derivative of its own, so there the Jacobian comes from differences.
    const Plan plan = plan_of({problem.formula}, problem.n());
    EXPECT_LT(plan.graph().procedures().empty() ? contact_defect(plan, problem, 0.05)
                                                : contact_defect(as_map(integrator, problem.t0, {0.05}), problem.z0),
              1e-12);
  }
  EXPECT_EQ(measured, 120);
}

TEST(Gadgets, TakeACoefficientWhoseClosedIntegralDividesByZero) {
  for (const char* term : {"sin(x*u)*p^3", "exp(k*u)*p^2", "p^2/(1+k*u)"}) {
    const Problem problem{fmt::format("0*k + x + {} | gadget=symmetric", term), {{"k", 0}}, {0, 0.5, 0.8}};
    EXPECT_NEAR(observed_order(make_integrator(problem), problem, 0.5, solution(problem, 0.5)), 1, 0.05) << term;
  }
}

TEST(Gadgets, RunOnEnsemblesAsOnOneTrajectory) {
  for (const char* gadget : {"yoshida", "conjugate"}) {
    const Problem problem{
        fmt::format("p^2 + s*cos(t)*x*(u+u^2)*p^2 | gadget={}", gadget), {{"s", -0.4}}, {0.5, 0.3, 1}};
    for (const std::string& backend : backends()) {
      EXPECT_LT(distance(integrate_member(problem, 0.2, 20, backend), integrate(problem, 0.2, 20, backend)), 1e-12);
    }
  }
}

TEST(Gadgets, NeverClaimAnOrderThatTheyLack) {
  const auto plan = [](const std::string& piece, const std::string& options = "") {
    return describe(plan_of({"p^2/2 + x^2/2", piece}, 1, options));
  };
  EXPECT_NE(plan("p^2*u | gadget=basic").find("order: 0.5"), std::string::npos);
  EXPECT_NE(plan("p^2*u | gadget=yoshida", "scheme=suzuki4").find("order: 1 (limited"), std::string::npos);
  EXPECT_NE(plan("p^2*u | gadget=conjugate").find("order: 6"), std::string::npos);
  EXPECT_NE(plan("p*u | gadget=basic").find("order: 6"), std::string::npos);  // which needs no bracket
  EXPECT_TRUE(throws([&] { plan("p^2*u | gadget=basic", "order=1"); }, CONTACT_ERROR_OPTION, {"order 0.5"}));
  EXPECT_TRUE(throws([&] { plan("p^2*u | gadget=symmetric", "order=2"); }, CONTACT_ERROR_OPTION, {"gadget=conjugate"}));
  for (const char* term : {"sin(x+u)*p^2", "cos(x)*u*p^2", "sqrt(u)*p^2"}) {
    EXPECT_TRUE(throws([&] { plan(fmt::format("{} | gadget=conjugate", term)); }, CONTACT_ERROR_OPTION,
                       {"polynomial", "surrogate="}));
  }
}

TEST(Gadgets, RefuseOptionsThatCannotWork) {
  const auto hamiltonian = make_hamiltonian({});
  const auto add = [&](const char* formula, const char* options) {
    return contact_hamiltonian_add_formula(hamiltonian.get(), formula, options);
  };
  EXPECT_TRUE(failed_with(add("p^2*u", "gadget=best"), CONTACT_ERROR_OPTION, {"basic, symmetric, yoshida, conjugate"}));
  EXPECT_TRUE(failed_with(add("p^2*u", "gadget=basic lift=gauss"), CONTACT_ERROR_OPTION, {"give one of them"}));
  EXPECT_TRUE(failed_with(add("p^2*u", "gadget=basic rtol=1e-3"), CONTACT_ERROR_OPTION, {"rtol"}));
  EXPECT_TRUE(failed_with(add("p^2*u", "gadget=basic substeps=0"), CONTACT_ERROR_OPTION, {"substeps"}));
  EXPECT_TRUE(failed_with(add("sin(p*u)", "gadget=symmetric"), CONTACT_ERROR_OPTION, {"surrogate="}));
  EXPECT_TRUE(failed_with(add("u^2000*p^2", "gadget=conjugate"), CONTACT_ERROR_LIMIT, {"pieces"}));
}

}  // namespace
}  // namespace contact::testing
