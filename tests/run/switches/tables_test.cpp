// Tables. The independent values come from cubics, which a spline reproduces, and from a spline that is known in closed
// form.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "support/numeric.hpp"
#include "support/variable.hpp"

namespace contact::testing {
namespace {

struct Points {
  State arguments;
  State values;
};

// Unevenly spaced points of f.
Points points_of(double (*f)(double), double first, double last, int count) {
  Points points;
  for (int i = 0; i < count; ++i) {
    const double share = (i + 0.4 * std::sin(i * i)) / (count - 1);
    points.arguments.push_back(i + 1 == count ? last : first + share * (last - first));
    points.values.push_back(f(points.arguments.back()));
  }
  return points;
}

contact_status add_table(const HamiltonianHandle& hamiltonian, const char* name, const Points& points) {
  return contact_hamiltonian_add_table(hamiltonian.get(), name, points.arguments.data(), points.values.data(),
                                       length_of(points.values), nullptr);
}

// The problem's formula may call the table F.
IntegratorHandle with_table(const Problem& problem, const Points& points, const std::string& options) {
  const auto hamiltonian = make_hamiltonian({}, length_of(problem.z0) / 2);
  ok(add_table(hamiltonian, "F", points));
  ok(contact_hamiltonian_add_formula(hamiltonian.get(), problem.formula.c_str(), nullptr));
  return make_integrator(hamiltonian, problem, options);
}

// The ends of one trajectory and of a member of an ensemble.
std::vector<Outcome> ends_of(const IntegratorHandle& integrator, const Problem& problem, double t_end, double h = 0) {
  const auto ensemble = make_ensemble(integrator, {problem.z0}, time_of(integrator, problem.z0.size()));
  ok(contact_ensemble_advance(ensemble.get(), t_end, h));
  ok(contact_integrator_advance(integrator.get(), t_end, h));
  return {outcome_of(integrator, problem.z0.size()), outcomes_of(ensemble, 1, problem.z0.size()).front()};
}

double value_of_formula(const IntegratorHandle& integrator, const char* formula) {
  double value = 0;
  ok(contact_integrator_evaluate(integrator.get(), formula, &value, 1));
  return value;
}

double cubic(double a) { return a * a / 2 + a * a * a / 20; }

// A cubic spline with the knots −1, 0.5 and 1, and the same as a formula.
double bent(double a) {
  return a * a + std::pow(std::abs(a + 1), 3) - 2 * std::pow(std::abs(a - 0.5), 3) + 3 * std::pow(std::abs(a - 1), 3);
}
const std::string kBent = "(x^2 + abs(x + 1)^3 - 2*abs(x - 0.5)^3 + 3*abs(x - 1)^3)";

Points points_of_bent() {
  Points points{{-4, -2.5, -1, 0.1, 0.5, 1, 1.7, 4}, {}};
  for (const double a : points.arguments) points.values.push_back(bent(a));
  return points;
}

TEST(ATable, IsTheSplineWithNotAKnotEnds) {
  const auto value_at_x = [](const Points& points, double x) {
    return value_of_formula(with_table({"p", {}, {x, 0, 0}}, points, "backend=interpreter"), "F(x)");
  };
  for (const double x : {-4.0, -3.1, 0.3, 0.5, 1.2, 3.9, 4.0})
    EXPECT_NEAR(value_at_x(points_of_bent(), x), bent(x), 1e-12);
  EXPECT_DOUBLE_EQ(value_at_x({{1, 3}, {2, 8}}, 1.5), 3.5);
  EXPECT_DOUBLE_EQ(value_at_x({{0, 1, 3}, {0, 1, 9}}, 2), 4);
  EXPECT_DOUBLE_EQ(value_at_x({{3, 1, 0}, {9, 1, 0}}, 2), 4);
  EXPECT_NEAR(value_at_x(points_of(cubic, -1, 2, 4), 1.7), cubic(1.7), 1e-14);
  // Units that are powers of two change no digit.
  constexpr double kShort = 0x1p-500;
  constexpr double kHigh = 0x1p330;
  EXPECT_EQ(value_at_x({{0, kShort, 3 * kShort, 4 * kShort}, {0, kHigh, 27 * kHigh, 64 * kHigh}}, 2 * kShort),
            kHigh * value_at_x({{0, 1, 3, 4}, {0, 1, 27, 64}}, 2));
  EXPECT_TRUE(std::isnan(value_at_x({{1, 3}, {2, 8}}, 3.001)));
}

TEST(ATable, OfTheStateGivesTheMotionAndTheJacobianOfItsFormula) {
  const Problem problem{"p^2/2 + F(x) + u/50", {}, {2.5, 0, 0}};
  const Problem written{"p^2/2 + " + kBent + " + u/50", {}, problem.z0};
  const auto exact = make_integrator(written, "tolerance=auto");
  ok(contact_integrator_track(exact.get(), "jacobian", nullptr));
  ok(contact_integrator_advance(exact.get(), 3, 0));
  for (const std::string& backend : backends()) {
    for (const char* options : {" tolerance=auto", " order=6 tolerance=1e-13", " order=4"}) {
      SCOPED_TRACE(backend + options);
      const double h = std::string(options) == " order=4" ? 1e-3 : 0;
      const double allowed = h == 0 ? 1e-10 : 1e-6;
      for (const Outcome& end : ends_of(with_table(problem, points_of_bent(), backend + options), problem, 3, h)) {
        EXPECT_LT(distance(end, outcome_of(exact)), allowed);
      }
      const auto tracked = with_table(problem, points_of_bent(), backend + options);
      ok(contact_integrator_track(tracked.get(), "jacobian", nullptr));
      ok(contact_integrator_advance(tracked.get(), 3, h));
      EXPECT_LT(distance(Outcome{jacobian_of(tracked)}, Outcome{jacobian_of(exact)}), 1000 * allowed);
    }
  }
}

// p is the integral of the force, for which Simpson's rule between the knots is exact. The values are as rough as
// noise.
TEST(ATable, OfTimeCostsNoAccuracyAtItsKnotsAndLetsARunEndOnItsLastPoint) {
  const Points points = points_of([](double t) { return std::sin(1e3 * t * t); }, 0, 7.3, 60);
  const Problem problem{"p^2/2 - x*F(t)", {}, {0, 0, 0}};
  const auto reader = with_table(problem, points, "backend=interpreter");
  double integral = 0;
  for (std::size_t i = 0; i + 1 < points.values.size(); ++i) {
    const double width = points.arguments[i + 1] - points.arguments[i];
    ok(contact_integrator_set_state(reader.get(), points.arguments[i] + width / 2, problem.z0.data(), 3));
    integral += width / 6 * (points.values[i] + 4 * value_of_formula(reader, "F(t)") + points.values[i + 1]);
  }
  for (const char* options :
       {"tolerance=auto", "scheme=blanes_moan_srkn14a tolerance=1e-13", "order=4 tolerance=1e-12"}) {
    const auto integrator = with_table(problem, points, options);
    for (const Outcome& end : ends_of(integrator, problem, 7.3)) EXPECT_NEAR(end.z[2], integral, 1e-12) << options;
    ok(contact_integrator_advance(integrator.get(), 0, 0));
    EXPECT_NEAR(outcome_of(integrator).z[2], 0, 1e-12) << options;
  }
  for (const Outcome& end : ends_of(with_table(problem, points, ""), problem, 7.3, 1e-3)) {
    EXPECT_NEAR(end.z[2], integral, 1e-7);
  }
}

TEST(ATable, OfAHundredThousandPointsTakesAboutOneStepForEach) {
  const Problem problem{"p^2/2 + x^2/2 - x*F(t)", {}, {0, 0, 0}};
  const auto integrator =
      with_table(problem, points_of([](double t) { return std::cos(2 * t); }, 0, 20, 100'000), "tolerance=auto");
  EXPECT_LT(step_ends(integrator, 20).size(), 101'000U);
  EXPECT_NEAR(outcome_of(integrator).z[0], (std::cos(20.0) - std::cos(40.0)) / 3, 1e-12);
}

TEST(ATable, StandsInALoopedSum) {
  Problem chain{"sum(i=1:n, p[i]^2/2) + sum(i=1:n-1, F(x[i+1] - x[i]))", {}, State(25)};
  chain.z0[13] = 1;
  Problem written = chain;
  written.formula = "sum(i=1:n, p[i]^2/2) + sum(i=1:n-1, (x[i+1] - x[i])^2/2 + (x[i+1] - x[i])^3/20)";
  const Outcome exact = advanced(written, 4);
  for (const std::string& backend : backends()) {
    for (const auto& [options, h] : {std::pair{" sums=loop tolerance=1e-12", 0.0}, {" sums=loop order=6", 0.01}}) {
      for (const Outcome& end :
           ends_of(with_table(chain, points_of(cubic, -2, 2, 9), backend + options), chain, 4, h)) {
        EXPECT_LT(distance(end, exact), 1e-10) << backend << options;
      }
    }
  }
}

// Near its minimum, the slope of a table is a small difference of large terms. The minimum may lie on a knot or not.
TEST(ATable, LetsADampedMotionSettleInItsMinimum) {
  const Problem problem{"p^2/2 + F(x) + u", {}, {1, 0, 0}};
  const Points even{{-2, -1, 0, 1, 2}, {cubic(-2), cubic(-1), 0, cubic(1), cubic(2)}};
  for (const Points& points : {points_of(cubic, -2, 2, 9), even}) {
    for (const char* options : {"tolerance=auto", "order=6 tolerance=1e-10"}) {
      const auto integrator = with_table(problem, points, options);
      EXPECT_LT(step_ends(integrator, 200).size(), 2000U) << options;
      EXPECT_LT(std::abs(outcome_of(integrator).z[0]), 1e-15) << options;
    }
  }
}

TEST(ATable, EndsARunThatLeavesItsRange) {
  struct Case {
    Problem problem;
    double t;
    const char* words;
  };
  const Points flat{{-1, 0, 2}, {1, 1, 1}};
  for (const auto& [problem, t, words] : {Case{{"p^2/2 - x*F(t)", {}, {0, 0, 0}}, 2, "\"t\" goes beyond 2"},
                                          {{"p^2/2 + F(x)", {}, {0, 0, -2}}, 0.5, "\"x\" goes below -1"},
                                          {{"p^2/2 + F(x)", {}, {5, 0, 0}}, 0, "\"x\" is 5"},
                                          {{"p^2/2 + x^4*F(k)", {{"k", 3}}, {1, 0, 0}}, 0, "\"k\" is 3"}}) {
    for (const auto& [options, h] : {std::pair{"tolerance=auto", 0.0}, {"order=4 tolerance=1e-6", 0}, {"", 0.03}}) {
      SCOPED_TRACE(problem.formula + " " + options);
      const auto integrator = with_table(problem, flat, options);
      const auto ensemble = make_ensemble(integrator, {problem.z0});
      EXPECT_TRUE(failed_with(contact_integrator_advance(integrator.get(), 3, h), CONTACT_ERROR_OUTSIDE_BOX,
                              {"the table \"F\", which runs from -1 to 2", words}));
      EXPECT_NEAR(time_of(integrator), t, h + 1e-7);
      EXPECT_TRUE(failed_with(contact_ensemble_advance(ensemble.get(), 3, h), CONTACT_ERROR_MEMBERS_FAILED, {words}));
    }
  }
  const auto hamiltonian = make_hamiltonian({});
  ok(add_table(hamiltonian, "F", flat));
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_formula(hamiltonian.get(), "p*F(3)", nullptr),
                          CONTACT_ERROR_OUTSIDE_BOX, {"3 is outside the range"}));
}

TEST(ATable, RefusesBadPointsAndNames) {
  const auto hamiltonian = make_hamiltonian({});
  const auto refuses = [&](const char* name, const Points& points, const std::string& words) {
    return failed_with(add_table(hamiltonian, name, points), CONTACT_ERROR_ARGUMENT, {words});
  };
  const Points line{{0, 1}, {0, 1}};
  EXPECT_TRUE(refuses("F", {{}, {}}, "at least 2 points"));
  EXPECT_TRUE(refuses("F", {{1}, {1}}, "at least 2 points"));
  EXPECT_TRUE(refuses("F", {{0, 2, 1}, {0, 0, 0}}, "argument 1 after 2, in point 3"));
  EXPECT_TRUE(refuses("F", {{0, 1, 1}, {0, 0, 5}}, "repeats the argument 1"));
  EXPECT_TRUE(refuses("F", {{0, 1}, {0, std::numeric_limits<double>::quiet_NaN()}}, "finite"));
  EXPECT_TRUE(refuses("F", {{0, 1e-300}, {0, 1e300}}, "overflows"));
  for (const char* name : {"", "a b", "2F", "F(t)"}) EXPECT_TRUE(refuses(name, line, "needs a name"));
  for (const char* name : {"Sin", "max", "sum", "x", "t"}) EXPECT_TRUE(refuses(name, line, "give the table another"));
  ok(add_table(hamiltonian, "F", line));
  EXPECT_TRUE(refuses("F", line, "another table"));
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_formula(hamiltonian.get(), "F(x, t)", nullptr), CONTACT_ERROR_FORMULA,
                          {"one argument"}));
}

TEST(ATable, IsAnnouncedToAModelDescribedAndKeptByACheckpoint) {
  for (const char* text : {"positions a; k = G(1); L = a'^2/2 - F(a) + a*k*G(t)", "p^2/2 - x*G(1)*G(t) + F(x)"}) {
    contact_hamiltonian* made = nullptr;
    ok(contact_hamiltonian_parse(text, "tables=F;G", &made));
    HamiltonianHandle hamiltonian(made, contact_hamiltonian_free);
    ok(add_table(hamiltonian, "G", points_of(cubic, 0, 2, 7)));
    contact_integrator* other = nullptr;
    EXPECT_TRUE(
        failed_with(contact_integrator_create(made, nullptr, &other), CONTACT_ERROR_ARGUMENT, {"\"F\" has no points"}));
    ok(add_table(hamiltonian, "F", points_of_bent()));
    const auto integrator = make_integrator(hamiltonian, {"", {}, {1, 0, 0}}, "tolerance=auto");
    hamiltonian.reset();
    EXPECT_NE(description(integrator).find("table: G, a cubic spline through 7 points from 0 to 2"), std::string::npos);
    ok(contact_integrator_advance(integrator.get(), 1, 0));
    std::vector<char> bytes(10'000);
    std::int64_t size = 0;
    ok(contact_integrator_save_to_memory(integrator.get(), bytes.data(), 10'000, &size));
    ok(contact_integrator_load_from_memory(bytes.data(), size, nullptr, nullptr, &other));
    const IntegratorHandle copy(other, contact_integrator_free);
    for (const auto* each : {&integrator, &copy}) ok(contact_integrator_advance(each->get(), 2, 0));
    EXPECT_EQ(outcome_of(copy), outcome_of(integrator));
    const Problem written{"p^2/2 - 0.55*x*(t^2/2 + t^3/20) + " + kBent, {}, {1, 0, 0}};
    EXPECT_LT(distance(outcome_of(copy), advanced(written, 2)), 1e-10);
  }
  contact_hamiltonian* made = nullptr;
  EXPECT_TRUE(
      failed_with(contact_hamiltonian_parse("F = 3; H = F(x)", "tables=F", &made), CONTACT_ERROR_FORMULA, {"table"}));
}

}  // namespace
}  // namespace contact::testing
