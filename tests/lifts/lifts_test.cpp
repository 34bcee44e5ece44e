// The order and the contact defect of every lift, through the C interface.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

const State kPoint{0.6, 0.3, 0.5};
const State kPlanePoint{0.6, -0.4, 0.3, 0.5, 0.2};

// Each class in one and two dimensions, with and without time.
const std::vector<Problem> kSeparable{{"sqrt(1+p^2) + x^4/4 + x^2", {}, kPoint},
                                      {"(2+sin(2*t))*(p1^2+p2^2)/4 - cos(x1*x2) + x1*cos(3*t)", {}, kPlanePoint, 0.3}};
const std::vector<Problem> kStrict{{"(1+x^2)*sqrt(1+p^2)", {}, kPoint},
                                   {"(1+x^2/2)*p^2/2 + x^2 + x*p*sin(2*t)/2", {}, kPoint, 0.3},
                                   {"((p1+x2^2)^2 + (p2-x1)^2)/2 + x1^4/4", {}, kPlanePoint},
                                   {"(p1^2+p2^2)*exp(x1*cos(2*t)/2)/2 + x1^2 + x2^2", {}, kPlanePoint, 0.3}};
const std::vector<Problem> kProlonged{{"p*(u+sin(x))/2 + x^2*u + cos(x)", {}, kPoint},
                                      {"p*u/2 - (1-x^2)*u + x*cos(3*t)", {}, kPoint, 0.3},
                                      {"(x2+0.3*u)*p1 - (sin(x1)+0.2*u*x2)*p2 + 0.4*u + x1*x2/4", {}, kPlanePoint},
                                      {"(x2+u^2*cos(2*t))*p1/2 - sin(x1+t)*p2 + x1*x2*u", {}, kPlanePoint, 0.3}};
const std::vector<Problem> kGeneral{{"sqrt(1+p^2*exp(u/2)) + x^2/2 + sin(p*u)/5", {}, kPoint},
                                    {"p^2*(1+sin(x+u+2*t)/2)/2 + x^2", {}, kPoint, 0.3},
                                    {"(p1^2+p2^2+x1^2+x2^2)/2 + 0.2*(1+x1*u)*p1^2*p2 + u^2*p2^2", {}, kPlanePoint},
                                    {"(p1^2+p2^2)/2 + x1^2*x2^2 + u*cos(2*t+x1*p2)/2", {}, kPlanePoint, 0.3}};

// The slope of the error on a span of time 2, as far as it stays clear of round-off: at the end of that range of steps,
// or over the whole of it.
double slope_of_error(const IntegratorHandle& integrator, const Problem& problem, bool whole_range = false) {
  const Outcome exact = solution(problem, problem.t0 + 2);
  std::vector<double> errors;
  std::vector<std::size_t> counts;
  for (const std::size_t steps :
       {2U, 3U, 4U, 5U, 6U, 8U, 10U, 12U, 16U, 20U, 24U, 32U, 40U, 48U, 64U, 128U, 256U, 512U}) {
    ok(contact_integrator_set_state(integrator.get(), problem.t0, problem.z0.data(), 2 * problem.n() + 1));
    const contact_status status =
        contact_integrator_step(integrator.get(), 2.0 / static_cast<double>(steps), static_cast<std::int64_t>(steps));
    if (status != CONTACT_OK && errors.empty()) continue;  // only the longest steps may fail
    ok(status);
    const double error = distance(outcome_of(integrator, problem.z0.size()), exact);
    if (error < 3e-14) break;
    errors.push_back(error);
    counts.push_back(steps);
  }
  const std::size_t last = errors.size() - 1;
  const std::size_t near_last = last - (counts.at(last) > 64 ? 1 : 2);
  const std::size_t first = whole_range ? 0 : near_last;
  return std::log(errors.at(first) / errors[last]) /
         std::log(static_cast<double>(counts[last]) / static_cast<double>(counts[first]));
}

struct LiftCase {
  std::string name;
  std::string lift;
  std::string options;
  int order;
  const std::vector<Problem>* problems;
};

std::ostream& operator<<(std::ostream& stream, const LiftCase& lift) { return stream << lift.name; }

std::vector<LiftCase> lift_cases() {
  std::vector<LiftCase> cases{{"SymplecticEulerExplicit", "lift=symplectic_euler", "", 1, &kSeparable},
                              {"SymplecticEulerImplicit", "lift=symplectic_euler", "", 1, &kStrict},
                              {"VerletExplicit", "lift=verlet", "order=2", 2, &kSeparable},
                              {"VerletImplicit", "lift=verlet", "order=2", 2, &kStrict},
                              {"VerletInSubsteps", "lift=verlet substeps=3", "order=2", 2, &kStrict},
                              {"VerletRaisedByDefault", "lift=verlet", "", 6, &kStrict},
                              {"VerletRaisedByASplitting", "lift=verlet", "scheme=blanes_moan_s6", 4, &kStrict},
                              {"Euler", "lift=euler", "", 1, &kProlonged},
                              {"EulerAdjoint", "lift=euler jacobian=adjoint", "", 1, &kProlonged},
                              {"Rk4", "lift=rk4", "", 4, &kProlonged},
                              {"Rk4Adjoint", "lift=rk4 jacobian=adjoint substeps=2", "", 4, &kProlonged},
                              {"Adams", "lift=adams", "", 4, &kProlonged},
                              {"AdamsAdjoint", "lift=adams jacobian=adjoint substeps=5", "", 4, &kProlonged},
                              {"Dop853AtAFixedStep", "lift=dop853 rtol=1 atol=1", "", 8, &kProlonged}};
  for (int order = 2; order <= 10; order += 2) {
    const std::string options = fmt::format("order={}", order);
    cases.push_back({fmt::format("StrictGauss{}", order), "lift=gauss", options, order, &kStrict});
    cases.push_back({fmt::format("ProlongedGauss{}", order), "lift=gauss", options, order, &kProlonged});
    cases.push_back({fmt::format("HomogeneousGauss{}", order), "lift=gauss", options, order, &kGeneral});
  }
  return cases;
}

class EveryLift : public ::testing::TestWithParam<LiftCase> {};

TEST_P(EveryLift, HasItsOrderAndIsContactAtALargeStep) {
  const LiftCase& lift = GetParam();
  for (Problem problem : *lift.problems) {
    problem.formula += " | " + lift.lift;
    SCOPED_TRACE(problem.formula);
    const auto integrator = make_integrator(problem, lift.options);
    EXPECT_NE(description(integrator).find(fmt::format("\norder: {}", lift.order)), std::string::npos);
    if (lift.order < 10) {
      EXPECT_NEAR(slope_of_error(integrator, problem), lift.order, 0.3);
    } else {
      // In double, this reaches round-off in about 10 steps, before its slope has settled. See also GaussTableaus.
      EXPECT_GT(slope_of_error(integrator, problem, true), 9.3);
    }
    for (const double h : {0.5, -0.3}) {
      EXPECT_LT(contact_defect(as_map(integrator, problem.t0, {h}), problem.z0), 1e-12);
    }
  }
}

TEST_P(EveryLift, RunsAlikeOnEveryBackEnd) {
  Problem problem = GetParam().problems->back();
  problem.formula += " | " + GetParam().lift;
  const Outcome expected = integrate(problem, 1.3, 4, GetParam().options + " backend=interpreter");
  for (const std::string& backend : backends()) {
    const auto integrator = make_integrator(problem, GetParam().options + " " + backend);
    std::vector<State> states(70, problem.z0);
    for (std::size_t i = 1; i < 69; ++i) states[i][0] = 0.01 * static_cast<double>(i);
    const auto ensemble = make_ensemble(integrator, states, problem.t0);
    ok(contact_ensemble_step(ensemble.get(), 0.25, 4));
    const std::vector<Outcome> members = outcomes_of(ensemble, 70, 5);
    EXPECT_EQ(members[0], members[69]) << backend;
    EXPECT_LT(distance(members[0], expected), 1e-14) << backend;
    EXPECT_LT(distance(members[30], as_map(integrator, problem.t0, State(4, 0.25))(states[30])), 1e-14) << backend;
  }
}

INSTANTIATE_TEST_SUITE_P(Lifts, EveryLift, ::testing::ValuesIn(lift_cases()),
                         [](const auto& test) { return test.param.name; });

// Butcher's conditions B(2s) and C(s), which together give the order 2s.
TEST(GaussTableaus, MeetTheConditionsOfTheirOrder) {
  for (std::size_t stages = 1; stages <= 5; ++stages) {
    const Tableau tableau = gauss_tableau(stages);
    const auto expect_integrals = [&](const Weights& weights, double to, std::size_t degrees) {
      for (std::size_t k = 1; k <= degrees; ++k) {
        double total = 0;
        for (std::size_t j = 0; j < stages; ++j) total += weights[j] * std::pow(tableau.c[j], k - 1);
        EXPECT_NEAR(total, std::pow(to, k) / static_cast<double>(k), 3e-16) << stages << " stages, degree " << k;
      }
    };
    expect_integrals(tableau.b, 1, 2 * stages);
    for (std::size_t i = 0; i < stages; ++i) expect_integrals(tableau.a[i], tableau.c[i], stages);
  }
}

// The same measure on the same problems, so it can fail.
TEST(PlainRk4OfTheFullSystem, IsNotContact) {
  using Row = std::vector<long double>;
  for (const auto* problems : {&kStrict, &kProlonged, &kGeneral}) {
    for (const Problem& problem : *problems) {
      const auto rates = equations_of(problem);
      const auto step = [&](const State& z) {
        Row start(z.begin(), z.end());
        start.push_back(0);
        Row end = start;
        Row k(start.size());
        for (const auto& [c, b] : {std::pair{0.0, 1.0}, {0.5, 2.0}, {0.5, 2.0}, {1.0, 1.0}}) {
          Row stage = start;
          for (std::size_t i = 0; i < k.size(); ++i) stage[i] += 0.5 * c * k[i];
          k = rates(stage, problem.t0 + 0.5 * c);
          for (std::size_t i = 0; i < k.size(); ++i) end[i] += 0.5 * b * k[i] / 6;
        }
        return Outcome{State(end.begin(), end.end() - 1), static_cast<double>(end.back())};
      };
      EXPECT_LT(distance(step(problem.z0), solution(problem, problem.t0 + 0.5)), 1e-2) << problem.formula;
      EXPECT_GT(contact_defect(step, problem.z0), 1e-6) << problem.formula;
    }
  }
}

TEST(StrictLifts, SolveNothingWhereKIsSeparable) {
  for (const char* formula : {"p^2/2 + x^4", "(p+x)*(p-x)", "exp(t)*(p^2 + cos(x))"}) {
    for (const char* lift : {" | lift=verlet", " | lift=symplectic_euler"}) {
      EXPECT_TRUE(plan_of({std::string(formula) + lift}).graph().procedures().empty()) << formula << lift;
    }
  }
}

TEST(Dop853, HasAnErrorThatFollowsItsTolerance) {
  for (Problem problem : kProlonged) {
    const std::string formula = problem.formula;
    const Outcome exact = solution(problem, problem.t0 + 2);
    for (const char* route : {"forward", "adjoint"}) {
      for (const double rtol : {1e-5, 1e-8, 1e-11}) {
        problem.formula = fmt::format("{} | lift=dop853 rtol={} atol={} jacobian={}", formula, rtol, rtol / 100, route);
        const double error = distance(integrate(problem, problem.t0 + 2, 1, "backend=interpreter"), exact);
        EXPECT_LT(error, 10 * rtol) << problem.formula;
        EXPECT_GT(error, 1e-3 * rtol) << problem.formula;
      }
    }
  }
}

TEST(Lifts, KeepTheOrderThatIsStatedAmongOtherPieces) {
  struct Mixture {
    std::vector<std::string> pieces;
    std::string options;
    int order;
  };
  const std::string strict = "(1+x^2/2)*p^2/2 + x*p*sin(2*t)/2";
  const std::string prolonged = "x*u^2*cos(t)/2 + sin(x)*p/2";
  const std::string kick = "x^2 + u*sin(3*t)/2";
  const std::vector<Mixture> mixtures{
      {{strict + " | lift=verlet", kick}, "split=given", 6},  // outermost, where merging would cost the order
      {{kick, strict + " | lift=verlet"}, "split=given scheme=blanes_moan_s10", 6},
      {{kick, strict + " | lift=symplectic_euler"}, "scheme=strang", 1},
      {{strict + " | lift=verlet", prolonged + " | lift=rk4", kick}, "", 4},
      {{prolonged + " | lift=rk4", "p^2/2", kick}, "split=given scheme=yoshida6", 4},
      {{strict, prolonged, kick}, "split=given", 6},
      {{strict + " | lift=gauss", prolonged + " | lift=dop853", kick, "p^2/2"}, "order=4", 4}};
  for (const auto& [pieces, options, order] : mixtures) {
    Problem problem{"0", {}, kPoint, 0.3};
    for (const std::string& piece : pieces) problem.formula += " + " + formula_and_options(piece).first;
    const auto integrator = make_integrator(problem, options, pieces);
    SCOPED_TRACE(description(integrator));
    EXPECT_NE(description(integrator).find(fmt::format("\norder: {}", order)), std::string::npos);
    if (order == 4 && options.find("yoshida6") != std::string::npos) {
      EXPECT_GT(slope_of_error(integrator, problem), order - 0.3);  // the scheme's own error hides that of the lift
    } else {
      EXPECT_NEAR(slope_of_error(integrator, problem), order, 0.3);
    }
    EXPECT_LT(contact_defect(as_map(integrator, problem.t0, {0.3}), problem.z0), 1e-12);
  }
}

// Past n = 3 the covector rule goes to Eigen, and past n = 12 so do the products of dense matrices.
TEST(ProlongedLifts, WorkInAnyDimension) {
  for (const std::size_t n : {3U, 4U, 14U}) {
    Problem problem{"sum(i=1:n, p[i]*sin(i + u + sum(j=1:n, x[j]/(i+j))))/n + u*cos(x1+t)/2", {}, {}};
    for (std::size_t i = 0; i <= 2 * n; ++i) problem.z0.push_back(std::sin(static_cast<double>(3 * i)) / 2);
    const Outcome exact = solution(problem, 1, 8);
    const std::string formula = problem.formula;
    for (const char* lift :
         {" | lift=rk4 substeps=40", " | lift=rk4 substeps=40 jacobian=adjoint", " | lift=dop853", " | lift=gauss"}) {
      problem.formula = formula + lift;
      const std::string backend = n == 4 ? "" : "backend=interpreter";
      EXPECT_LT(distance(integrate(problem, 1, 10, backend), exact), 1e-10) << n << lift;
      EXPECT_LT(distance(integrate_member(problem, 1, 10, backend), exact), 1e-10) << n << lift;
    }
    problem.formula = formula + " | lift=rk4";
    const auto integrator = make_integrator(problem, "backend=interpreter");
    EXPECT_LT(contact_defect(as_map(integrator, 0, {0.8}), problem.z0), 1e-12) << n;
  }
}

TEST(ProlongedLifts, TakeADenseLinearField) {
  const Problem problem{
      "sum(i=1:n, p[i]*(u + sum(j=1:n, x[j]/(i+2*j))))/n + sum(j=1:n, x[j])/n | lift=rk4", {}, State(29, 0.3)};
  EXPECT_LT(distance(integrate(problem, 1, 200, "backend=interpreter"), solution(problem, 1, 8)), 1e-10);
}

// The forced Van der Pol runs of the paper, at its steps and horizons. They cross many poles of p.
TEST(VanDerPol, RunsToThePapersHorizons) {
  const std::string whole = "p*u - eps*(1-x^2)*u + x - A*cos(omega*t)";
  const std::vector<std::string> cbabc{"p*u", "x - A*cos(omega*t)", "-eps*(1-x^2)*u"};
  struct Run {
    std::vector<std::string> pieces;
    std::string options;
    double omega;
    double h;
    double end;
    double early_error;  // at t = 10, in x and u
  };
  const std::vector<Run> runs{{{whole + " | lift=rk4"}, "", 2.466, 0.02, 200, 1e-2},
                              {{whole + " | lift=rk4"}, "", 2.463, 0.01, 500, 1e-3},
                              {{whole + " | lift=dop853 rtol=1e-10 atol=1e-12"}, "", 2.466, 0.1, 300, 1e-9},
                              {{whole + " | lift=dop853 rtol=1e-10 atol=1e-12"}, "", 2.463, 0.1, 600, 1e-9},
                              {cbabc, "split=given scheme=strang", 2.466, 0.02, 200, 0.2},
                              {cbabc, "split=given scheme=strang", 2.463, 0.01, 500, 0.05}};
  for (const Run& run : runs) {
    const Problem problem{whole, {{"eps", 5}, {"A", 5}, {"omega", run.omega}}, {1, 0, 0}};
    const auto integrator = make_integrator(problem, run.options, run.pieces);
    SCOPED_TRACE(description(integrator));
    ok(contact_integrator_step(integrator.get(), run.h, std::llround(10 / run.h)));
    const Outcome early = outcome_of(integrator);
    const Outcome by_splitting = integrate(problem, 10, 5000);
    EXPECT_LT(std::hypot(early.z[0] - by_splitting.z[0], early.z[1] - by_splitting.z[1]), run.early_error);
    EXPECT_EQ(early.poles, by_splitting.poles);

    ok(contact_integrator_step(integrator.get(), run.h, std::llround((run.end - 10) / run.h)));
    const Outcome late = outcome_of(integrator);
    EXPECT_DOUBLE_EQ(time_of(integrator), run.end);
    EXPECT_LT(std::abs(late.z[0]), 2.5);
    EXPECT_GT(late.poles, early.poles);
  }
}

// It is the planner's own lift for terms that are free of p and t.
TEST(Extrapolation, HasTheOrderAskedForAndIsContact) {
  const Problem problem{"-(1+x1*x2)*exp(u/2) - x2^2*cosh(x1*u)", {}, kPlanePoint};
  const Outcome end = solution(problem, 1.5);
  for (const auto& [order, steps] : {std::pair{4, 32L}, {6, 32L}, {8, 16L}, {10, 14L}}) {
    const auto integrator = make_integrator(problem, fmt::format("order={} split=given", order));
    ASSERT_NE(description(integrator).find("extrapolation"), std::string::npos);
    const double coarse = distance(restarted(integrator, problem, 1.5, steps), end);
    EXPECT_NEAR(std::log2(coarse / distance(restarted(integrator, problem, 1.5, 2 * steps), end)), order, 0.3);
    EXPECT_LT(contact_defect(as_map(integrator, 0, {0.2}), problem.z0), 1e-12);
  }
}

}  // namespace
}  // namespace contact::testing
