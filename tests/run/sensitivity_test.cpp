// Jacobians, Lyapunov exponents and the contact defect.
#include <gtest/gtest.h>

#include <Eigen/LU>
#include <cmath>
#include <numeric>

#include "support/handles.hpp"

namespace contact::testing {
namespace {

double defect_of(const IntegratorHandle& integrator, double h) {
  double defect = 1;
  ok(contact_integrator_get_defect(integrator.get(), h, &defect));
  return defect;
}

// Of the run by its start and all its parameters, from central differences of order 4.
State differences(const IntegratorHandle& integrator, const Problem& problem, double t1, std::int64_t steps) {
  constexpr double kSpacing = 1e-4;
  const std::size_t rows = problem.z0.size();
  State jacobian(rows * (rows + problem.parameters.size()));
  for (std::size_t j = 0; j < jacobian.size() / rows; ++j) {
    for (const auto& [shift, weight] : {std::pair{-2, 1}, {-1, -8}, {1, 8}, {2, -1}, {0, 0}}) {
      Problem moved = problem;
      (j < rows ? moved.z0[j] : std::next(moved.parameters.begin(), static_cast<long>(j - rows))->second) +=
          shift * kSpacing;
      for (const auto& [name, value] : moved.parameters)
        ok(contact_integrator_set_parameter(integrator.get(), name.c_str(), value));
      const State end = restarted(integrator, moved, t1, steps).z;
      for (std::size_t i = 0; i < rows; ++i) jacobian[j * rows + i] += weight * end[i] / (12 * kSpacing);
    }
  }
  return jacobian;
}

void expect_exact_jacobian(const IntegratorHandle& integrator, const Problem& problem, double t1, std::int64_t steps) {
  const State expected = differences(integrator, problem, t1, steps);
  const Outcome plain = restarted(integrator, problem, t1, steps);
  std::string names;
  for (const auto& parameter : problem.parameters) names += (names.empty() ? "parameters=" : ";") + parameter.first;
  ok(contact_integrator_track(integrator.get(), "jacobian", names.c_str()));
  EXPECT_EQ(restarted(integrator, problem, t1, steps), plain);

  const State jacobian = jacobian_of(integrator);
  ASSERT_EQ(jacobian.size(), expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    EXPECT_NEAR(jacobian[i], expected[i], 1e-8 * std::max(1.0, std::abs(expected[i]))) << "entry " << i;
  }
  const auto rows = static_cast<Eigen::Index>(problem.z0.size());
  const double c = plain.sign * std::exp(plain.log_factor);
  const double determinant = Eigen::Map<const Eigen::MatrixXd>(jacobian.data(), rows, rows).determinant();
  EXPECT_NEAR(determinant / std::pow(c, problem.n() + 1), 1, 1e-11);
  EXPECT_LT(defect_of(integrator, (t1 - problem.t0) / static_cast<double>(steps)), 1e-14);
}

class JacobianOfEveryCase : public ::testing::TestWithParam<std::string> {};

TEST_P(JacobianOfEveryCase, AgreesWithDifferencesAndHasItsDeterminant) {
  const auto [problem, t1, end] = reference_case(GetParam());
  for (const std::string& backend : backends()) {
    expect_exact_jacobian(make_integrator(problem, backend), problem, std::min(t1, 1.5), 30);
  }
}

INSTANTIATE_TEST_SUITE_P(Reference, JacobianOfEveryCase, ::testing::ValuesIn(case_names()),
                         [](const auto& one) { return one.param; });

TEST(Jacobian, PassesThroughEveryLiftGadgetAndProcedure) {
  const State one{0.4, 0.2, 0.6};
  const State two{0.4, -0.3, 0.2, 0.6, 0.1};
  std::vector<Problem> problems{
      {"(a + x^2)*sqrt(1 + p^2)*cos(t) | lift=verlet", {{"a", 1}}, one},
      {"(a + x^2)*sqrt(1 + p^2) | lift=symplectic_euler", {{"a", 1}}, one},
      {"sin(a*p*u) + x^2*t | lift=gauss", {{"a", 1}}, one},
      {"a*u^2*sin(x) + sin(u)", {{"a", 0}}, one},
      {"x^a*u^b*p^2", {{"a", 1.5}, {"b", 2}}, one},
      {"a*x*p + b*x^2 + g*u", {{"a", 0.3}, {"b", 1}, {"g", 0}}, one},
      {"(p1^2 + p2^2)/2 + k*(x1 - x2)^2*(2 + sin(t)) + w*x1*p2 + g*u", {{"k", 30}, {"w", 0}, {"g", 1e-9}}, two},
      {"p^2/2 + x^2/2 + a*(p^2)^1.5*u", {{"a", 0.01}}, {1, 0, 0.5}},
      {"p^2/2 + a*x*p^2*u | gadget=conjugate", {{"a", 0}}, one},
      {"p^2/2 + a*p^2*u | gadget=yoshida substeps=2", {{"a", -0.5}}, one},
      {"sum(i=1:5, p[i]*sin(a*x[i] + u)) + u*x1 | lift=rk4", {{"a", 0.7}}, State(11, 0.3)},
      {"sum(i=1:13, p[i]*sin(i + sum(j=1:13, x[j]*(i + j))/99)) + a*u*x1 | lift=adams substeps=4",
       {{"a", 0.7}},
       State(27, 0.3)}};
  for (const std::string lift : {"euler", "rk4 jacobian=adjoint", "adams", "dop853 rtol=1e-14 atol=1e-14", "gauss"}) {
    problems.push_back({"p*sin(u) - a*(1 - x^2)*u + x*cos(t) | lift=" + lift, {{"a", 1}}, one});
  }
  for (const Problem& problem : problems) {
    SCOPED_TRACE(problem.formula);
    expect_exact_jacobian(make_integrator(problem), problem, -0.4, 2);
  }
}

TEST(Jacobian, HasMoreColumnsThanLanes) {
  Problem chain{"sum(i=1:n, p[i]^2/2) + k*sum(i=1:n-1, (x[i+1] - x[i])^4) + g*u", {{"g", 0.1}, {"k", 1}}, State(67)};
  for (std::size_t i = 0; i < chain.z0.size(); ++i) chain.z0[i] = std::sin(static_cast<double>(i)) / 2;
  for (const std::string& backend : backends()) expect_exact_jacobian(make_integrator(chain, backend), chain, 0.2, 2);
}

TEST(Jacobian, FollowsAStopAndAShorterLastStep) {
  const auto integrator = make_integrator({"p^2/2 + x^2/2", {}, {1, 0, 0}});
  ok(contact_integrator_track(integrator.get(), "jacobian", nullptr));
  add_event(integrator, "x - 0.5 | stop=yes");
  for (const contact_status status : {CONTACT_STOPPED, CONTACT_OK}) {
    EXPECT_EQ(contact_integrator_advance(integrator.get(), 2, 0.3), status);
    EXPECT_NEAR(jacobian_of(integrator)[0], std::cos(time_of(integrator)), 1e-15);
    EXPECT_NEAR(jacobian_of(integrator)[6], std::sin(time_of(integrator)), 1e-15);
  }
}

TEST(Jacobian, ExistsWhereAPowerHasItsBaseAtZero) {
  const auto integrator = make_integrator({"p^2/2 + (p^2)^1.5 + x^m", {{"m", 2}}, {0, 0, 0}}, "scheme=strang");
  ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=m"));
  ok(contact_integrator_step(integrator.get(), 0.001, 1000));
  EXPECT_NEAR(jacobian_of(integrator)[0], std::cos(std::sqrt(2)), 1e-6);
  EXPECT_EQ(jacobian_of(integrator)[9], 0);
}

TEST(Jacobian, ThatIsNotFiniteFailsTheStepAndLosesNothing) {
  const auto saddle = make_integrator({"p^2/2 - x^2/2", {}, {0, 0, 0}});
  ok(contact_integrator_track(saddle.get(), "jacobian", nullptr));
  EXPECT_TRUE(failed_with(contact_integrator_advance(saddle.get(), 1000, 1), CONTACT_ERROR_NOT_FINITE, {"lyapunov"}));
  EXPECT_NEAR(std::log(jacobian_of(saddle)[0]) + std::log(2), time_of(saddle), 1e-9);

  for (const char* formula : {"p^2/2 + x^a", "a*p^2*u | gadget=basic"}) {
    const auto integrator = make_integrator({formula, {{"a", 0}}, {1, 1, 1}});
    ok(contact_integrator_track(integrator.get(), "jacobian", "parameters=a"));
    EXPECT_TRUE(
        failed_with(contact_integrator_step(integrator.get(), 0.1, 1), CONTACT_ERROR_NOT_FINITE, {"no derivative"}));
    EXPECT_EQ(outcome_of(integrator).z, State(3, 1));
  }
}

State exponents_of(const Problem& problem, double t_end, double h) {
  const auto integrator = make_integrator(problem, "order=4");
  ok(contact_integrator_track(integrator.get(), "lyapunov", nullptr));
  ok(contact_integrator_advance(integrator.get(), t_end, h));
  State exponents(problem.z0.size());
  ok(contact_integrator_get_lyapunov(integrator.get(), exponents.data(), length_of(exponents)));
  return exponents;
}

TEST(Lyapunov, GivesTheRatesOfTheDampedOscillator) {
  const State exponents = exponents_of(reference_case("damped_oscillator").problem, 20000, 0.5);
  EXPECT_NEAR(exponents[0], -0.15, 1e-4);
  EXPECT_NEAR(exponents[1], -0.15, 1e-4);
  EXPECT_NEAR(exponents[2], -0.3, 1e-4);
  EXPECT_NEAR(std::accumulate(exponents.begin(), exponents.end(), 0.0), -0.6, 1e-12);
}

// Ueda's oscillator. The exponents of a contact flow pair up around −γ/2, and one is −γ.
TEST(Lyapunov, FindsChaosLongAfterAJacobianWouldOverflow) {
  const State exponents = exponents_of({"p^2/2 + x^4/4 + 0.05*u - 7.5*x*cos(t)", {}, {3, 0, 4}}, 8000, 0.1);
  EXPECT_NEAR(exponents[0], 0.1, 0.02);
  EXPECT_NEAR(exponents[1], -0.05, 0.002);
  EXPECT_NEAR(exponents[0] + exponents[2], -0.05, 0.002);
}

// x' = sin u and u' = −x²u.
contact_status field(void* /*user*/, double /*t*/, const double* y, int64_t /*length*/, double* rate,
                     double* jacobian) {
  rate[0] = std::sin(y[1]);
  rate[1] = -y[0] * y[0] * y[1];
  jacobian[1] = -2 * y[0] * y[1];
  jacobian[2] = std::cos(y[1]);
  jacobian[3] = -y[0] * y[0];
  return CONTACT_OK;
}

contact_status field_second(void* /*user*/, double /*t*/, const double* y, int64_t /*length*/, double* /*value*/,
                            double* second) {
  second[1] = -2 * y[1];
  second[3] = second[5] = -2 * y[0];
  second[6] = -std::sin(y[1]);
  return CONTACT_OK;
}

contact_status potential(void* /*user*/, double t, const double* x, int64_t /*length*/, double* value, double* slope) {
  *value = std::sin(x[0] + t);
  *slope = std::cos(x[0] + t);
  return CONTACT_OK;
}

contact_status curvature(void* /*user*/, double t, const double* x, int64_t /*length*/, double* /*value*/,
                         double* second) {
  *second = -std::sin(x[0] + t);
  return CONTACT_OK;
}

const Problem kWithCallbacks{"a*p^2/2", {{"a", 1}}, {0.4, 0.2, 0.6}};

HamiltonianHandle with_field(const char* options, contact_function second) {
  auto hamiltonian = make_hamiltonian({kWithCallbacks.formula});
  ok(contact_hamiltonian_add_function(hamiltonian.get(), "potential", potential, nullptr, nullptr));
  ok(contact_hamiltonian_add_second_derivatives(hamiltonian.get(), curvature, nullptr));
  ok(contact_hamiltonian_add_function(hamiltonian.get(), "base_field", field, nullptr, options));
  if (second != nullptr) ok(contact_hamiltonian_add_second_derivatives(hamiltonian.get(), second, nullptr));
  return hamiltonian;
}

TEST(Jacobian, PassesThroughCallbacksWithSecondDerivatives) {
  for (const char* lift : {"lift=rk4", "lift=gauss", "lift=dop853 rtol=1e-14"}) {
    const auto hamiltonian = with_field(lift, field_second);
    ok(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0.1, 0.1, kWithCallbacks.z0.data(), 3));
    for (const std::string& backend : backends()) {
      expect_exact_jacobian(make_integrator(hamiltonian, kWithCallbacks, backend), kWithCallbacks, 0.5, 3);
    }
  }
}

TEST(SecondDerivatives, AreCheckedToo) {
  EXPECT_TRUE(failed_with(
      contact_hamiltonian_check_callbacks(with_field("", curvature).get(), 0, 0.1, kWithCallbacks.z0.data(), 3),
      CONTACT_ERROR_DERIVATIVE, {"second derivative of component 1 by x and by x"}));
}

TEST(Evaluate, CallsTheCallbacksOfH) {
  const auto integrator = make_integrator(with_field("", nullptr), kWithCallbacks);
  double value = 0;
  ok(contact_integrator_evaluate(integrator.get(), "H", &value, 1));
  EXPECT_NEAR(value, 0.18 + std::sin(0.4) + 0.6 * std::sin(0.2) + 0.16 * 0.2, 1e-15);
}

TEST(Jacobian, IsRefusedClearlyWhereItCannotBeHad) {
  const auto integrator = make_integrator(with_field("", nullptr), kWithCallbacks);
  const auto track = [&](const char* kind, const char* options) {
    return contact_integrator_track(integrator.get(), kind, options);
  };
  State values(9);
  EXPECT_TRUE(failed_with(track("lyapunov", ""), CONTACT_ERROR_UNSUPPORTED,
                          {"base_field_callback3", "add_second_derivatives"}));
  EXPECT_EQ(contact_integrator_get_defect(integrator.get(), 0.1, values.data()), CONTACT_ERROR_UNSUPPORTED);
  EXPECT_TRUE(failed_with(track("jacobian", "parameters=b"), CONTACT_ERROR_PARAMETER, {"\"b\""}));
  EXPECT_TRUE(failed_with(track("jacobian", "parameters=a;a"), CONTACT_ERROR_OPTION, {"twice"}));
  EXPECT_TRUE(failed_with(track("lyapunov", "parameters=a"), CONTACT_ERROR_OPTION, {"jacobian"}));
  EXPECT_TRUE(failed_with(contact_integrator_get_jacobian(integrator.get(), values.data(), 9), CONTACT_ERROR_NO_STATE,
                          {"track"}));
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_second_derivatives(make_hamiltonian({"x"}).get(), curvature, nullptr),
                          CONTACT_ERROR_ARGUMENT, {"function"}));
  ok(contact_integrator_step(integrator.get(), 0.1, 1));
}

}  // namespace
}  // namespace contact::testing
