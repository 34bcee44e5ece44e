// Steps of a given size with the collocation schemes, for one trajectory and for ensembles, in both back ends.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <complex>

#include "backend/kernels.hpp"
#include "backend/stepper.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

const State kLine{0.6, 0.3, 0.5};
const State kPlane{0.6, -0.4, 0.3, 0.5, 0.2};

// Strict, damped, with a cyclic position, affine in p, and general, with and without time and parameters.
const std::vector<Problem> kKinds{
    {"(1+x^2/2)*p^2/2 + x^2 + x*p*sin(2*t)/2", {}, kLine, 0.3},
    {"p^2/(2*m) - cos(x) + g*u - x*cos(t)/5", {{"g", 0.4}, {"m", 0.7}}, kLine, -1},
    {"(p1^2 + p2^2/(1+x1^2))/2 + x1^2 - 0.3*u", {}, kPlane},
    {"p*u/2 - (1-x^2)*u + x*cos(3*t)", {}, kLine, 0.3},
    {"sqrt(1+p^2*exp(u/2)) + x^2/2 + sin(p*u)/5", {}, kLine},
    {"(p1^2+p2^2)/2 + x1^2 + u*cos(2*t+x1*p2)/2", {}, kPlane, 0.3},
};

// A Gauss step multiplies a solution of y' = λy by the diagonal Padé approximant of exp(λh).
std::complex<long double> pade(int stages, std::complex<long double> z) {
  std::complex<long double> above = 0;
  std::complex<long double> below = 0;
  long double coefficient = 1;
  for (int k = 0; k <= stages; ++k) {
    above += coefficient * std::pow(z, k);
    below += coefficient * std::pow(-z, k);
    coefficient *= static_cast<long double>(stages - k) / ((2 * stages - k) * (k + 1));
  }
  return above / below;
}

class EveryCollocation : public ::testing::TestWithParam<int> {
 protected:
  static std::string options(const std::string& backend) {
    return fmt::format("scheme=gauss{} {}", GetParam(), backend);
  }
};

// Iteration diverges at the longer step, so Newton's method must take it.
TEST_P(EveryCollocation, TurnsAnOscillatorByItsPadeApproximant) {
  const Problem problem{"(p^2 + x^2)/2", {}, {1, 0, 0}};
  for (const std::string& backend : backends()) {
    for (const double h : {0.2 * GetParam(), 40.0}) {
      const std::complex<long double> turned = pade(GetParam() / 2, {0, -h});
      for (const auto run : {integrate, integrate_member}) {
        const Outcome end = run(problem, h, 1, options(backend));
        EXPECT_NEAR(end.z[0], static_cast<double>(turned.real()), 2e-14) << backend << ", h = " << h;
        EXPECT_NEAR(end.z[2], static_cast<double>(turned.imag()), 2e-14) << backend << ", h = " << h;
      }
    }
  }
}

TEST_P(EveryCollocation, IsContactAtALargeStep) {
  for (const Problem& problem : kKinds) {
    for (const std::string& backend : backends()) {
      const auto integrator = make_integrator(problem, options(backend));
      EXPECT_LT(contact_defect(as_map(integrator, problem.t0, {0.6}), problem.z0), 1e-12) << problem.formula;
      const auto ensemble = make_ensemble(integrator, {problem.z0}, problem.t0);
      const auto of_member = [&](const State& z) {
        ok(contact_ensemble_set_states(ensemble.get(), problem.t0, z.data(), length_of(z)));
        ok(contact_ensemble_step(ensemble.get(), 0.6, 1));
        return outcomes_of(ensemble, 1, z.size()).front();
      };
      EXPECT_LT(contact_defect(of_member, problem.z0), 1e-12) << problem.formula;
    }
  }
}

// The slope of the error of one step against its size, between the errors 1e-8 and 1e-14.
double slope_of_local_error(const Problem& problem, const std::string& options, double longest,
                            const std::function<double(const Outcome&, const Outcome&)>& error_of = distance) {
  const auto integrator = make_integrator(problem, options);
  std::vector<std::pair<double, double>> errors;
  for (double h = longest; h > 1e-4; h /= 1.15) {
    ok(contact_integrator_set_state(integrator.get(), problem.t0, problem.z0.data(), length_of(problem.z0)));
    if (contact_integrator_step(integrator.get(), h, 1) != CONTACT_OK && errors.empty()) continue;
    const double error = error_of(outcome_of(integrator, problem.z0.size()), solution(problem, problem.t0 + h, 12));
    if (error < 1e-14) break;
    if (error < 1e-8) errors.emplace_back(h, error);
  }
  if (errors.size() < 3) return std::nan("");
  return std::log(errors.front().second / errors.back().second) / std::log(errors.front().first / errors.back().first);
}

// The leading term of this error dominates even for long steps, so the highest order shows well above round-off.
TEST_P(EveryCollocation, HasItsOrder) {
  const Problem problem{"p^2/2 + x^2/2", {}, kLine};
  const auto in_the_plane = [](const Outcome& a, const Outcome& b) {
    return std::hypot(a.z[0] - b.z[0], a.z[2] - b.z[2]);
  };
  EXPECT_NEAR(slope_of_local_error(problem, options(backends().back()), 5, in_the_plane), GetParam() + 1, 0.5);
}

// Above order 10, these errors reach round-off while the step is still too long for the leading term to dominate.
TEST(Scheme, OfCollocationHasItsOrderOnEveryKindOfH) {
  for (const Problem& problem : kKinds) {
    for (const int order : {2, 4, 6, 8, 10}) {
      EXPECT_GT(slope_of_local_error(problem, fmt::format("scheme=gauss{}", order), 3), order) << problem.formula;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Scheme, EveryCollocation, ::testing::Values(2, 4, 6, 8, 10, 12, 14, 16));

TEST(Collocation, TakesAConstantDampingExactly) {
  const Problem problem{"p^2/2 + g*u", {{"g", 0.75}}, {1, 2, 3}};
  for (const double t1 : {1e-3, 4.0}) {
    const Outcome end = integrate(problem, t1, 1, "scheme=gauss2");
    EXPECT_NEAR(end.z[2] / (3 * std::exp(-0.75 * t1)), 1, 5e-16);
    EXPECT_EQ(end.log_factor, -0.75 * t1);
  }
}

// Here p = tan(t), which has the poles π/2 and 3π/2 within the step.
TEST(Collocation, CountsSeveralPolesInOneStep) {
  for (const double t1 : {5.0, -5.0}) {
    for (const auto run : {integrate, integrate_member}) {
      const Outcome end = run({"-p*u - x", {}, {1, 0, 0}}, t1, 1, "order=16");
      EXPECT_EQ(end.poles, t1 > 0 ? 2 : -2);
      EXPECT_EQ(end.sign, 1);
      EXPECT_NEAR(end.z[2], std::tan(t1), 1e-5);
    }
  }
}

// The members need different numbers of iterations, one needs Newton's method, and one leaves the domain of H.
TEST(Collocation, GivesAMemberTheSameBitsInAnyCompany) {
  const Problem problem{"p^2/2 + x^4/4 + sqrt(50+x)*cos(t) + 0.1*u", {}, {0, 0, 0}};
  std::vector<State> starts;
  for (const double x : {0.1, 2.0, 9.0, -60.0, 0.7, 1.1, 3.0, 0.0, -1.0, 5.0, 0.3}) starts.push_back({x, 0, 0.5});
  for (const std::string& backend : backends()) {
    const auto integrator = make_integrator(problem, "order=16 " + backend);
    const auto all = make_ensemble(integrator, starts);
    EXPECT_EQ(contact_ensemble_step(all.get(), 0.5, 6), CONTACT_ERROR_MEMBERS_FAILED);
    const std::vector<Outcome> together = outcomes_of(all, starts.size());
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const auto alone = make_ensemble(integrator, {starts[i]});
      for (int call = 0; call < 6; ++call) {
        EXPECT_EQ(contact_ensemble_step(alone.get(), 0.5, 1), i == 3 ? CONTACT_ERROR_MEMBERS_FAILED : CONTACT_OK);
      }
      EXPECT_EQ(outcomes_of(alone, 1).front(), together[i]) << backend << ", member " << i;
    }
    EXPECT_EQ(together[3].z, starts[3]);
  }
}

TEST(Collocation, GivesEachMemberItsOwnParameters) {
  Problem problem = kKinds[1];
  const State gammas{0, 0.1, -0.2, 2, 0.5};
  const auto ensemble =
      make_ensemble(make_integrator(problem, "order=12"), std::vector<State>(gammas.size(), problem.z0), problem.t0);
  ok(contact_ensemble_set_parameter(ensemble.get(), "g", gammas.data(), length_of(gammas)));
  ok(contact_ensemble_step(ensemble.get(), 0.25, 8));
  for (std::size_t i = 0; i < gammas.size(); ++i) {
    problem.parameters["g"] = gammas[i];
    EXPECT_LT(distance(outcomes_of(ensemble, gammas.size())[i], solution(problem, problem.t0 + 2)), 1e-13) << gammas[i];
  }
}

// The routines of a large state are loops, and not unrolled.
TEST(Collocation, RunsALargeStateInEveryInstructionSet) {
  Problem problem{"sum(i=1:n, p[i]^2*(1+u/10)/2 + x[i]^2/2) + sum(i=2:n, (x[i]-x[i-1])^4)", {}, {}};
  for (const int n : {2, 12}) {
    problem.z0.clear();
    for (int i = 0; i <= 2 * n; ++i) problem.z0.push_back(std::sin(i + 1.0) / 3);
    const Outcome exact = solution(problem, 0.5);
    Plan plan = plan_of({problem.formula}, n, "order=14");
    plan.make_ready(Hamiltonian(n), std::nullopt);
    for (const Isa isa : {Isa::baseline, Isa::avx2, Isa::avx512}) {
      for (const std::size_t width : {std::size_t{1}, width_of(isa)}) {
        Stepper stepper(vector_kernel(plan.step(), isa <= host_isa() ? Backend::automatic : Backend::interpreter,
                                      {{}, isa, width}));
        for (std::size_t i = 0; i < problem.z0.size(); ++i) stepper.state()[i * stepper.lanes()] = problem.z0[i];
        stepper.prepare(0.125, {}, 4, [](std::size_t) { return 0.0; });
        stepper.run(1);
        ASSERT_EQ(stepper.completed(0), 4U);
        for (std::size_t i = 0; i < problem.z0.size(); ++i) {
          EXPECT_NEAR(stepper.state()[i * stepper.lanes()], exact.z[i], 1e-14) << n << name_of(isa) << width;
        }
      }
    }
  }
}

TEST(Collocation, HasAnExactJacobian) {
  for (const Problem& problem : kKinds) {
    double defect = 1;
    ok(contact_integrator_get_defect(make_integrator(problem, "order=16").get(), 0.9, &defect));
    EXPECT_LT(defect, 4e-15) << problem.formula;
  }
}

TEST(Collocation, AlsoTakesLoopedSums) {
  const Problem problem{"sum(i=1:n, p[i]^2/(2+x[i]^2) + x[i]^2) + u/5", {}, kPlane};
  EXPECT_LT(distance(integrate(problem, 1, 2, "order=16 sums=loop"), solution(problem, 1)), 1e-13);
}

TEST(Collocation, SaysWhatRulesItOut) {
  const auto create = [](const std::vector<std::string>& pieces, const char* options) {
    contact_integrator* integrator = nullptr;
    const contact_status status = contact_integrator_create(make_hamiltonian(pieces).get(), options, &integrator);
    contact_integrator_free(integrator);
    return status;
  };
  EXPECT_TRUE(failed_with(create({"p^2", "x^4 | lift=verlet"}, "order=12"), CONTACT_ERROR_OPTION,
                          {"order=12", "lift=verlet", "order=10 at most"}));
  EXPECT_TRUE(failed_with(create({"p^2", "x^4"}, "scheme=gauss4 split=given"), CONTACT_ERROR_OPTION,
                          {"scheme=gauss4", "split=given"}));
  EXPECT_EQ(create({"p^2 + x^4 | lift=gauss"}, "order=16"), CONTACT_OK);
}

}  // namespace
}  // namespace contact::testing
