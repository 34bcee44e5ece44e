#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>

#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

// The power of h in the difference between one step and the flow of its modified Hamiltonian.
double local_rate(const Problem& problem, const std::string& options, int through, double h = 0.1,
                  const std::vector<std::string>& pieces = {}) {
  const auto integrator = make_integrator(problem, options + " backend=interpreter", pieces);
  Problem modified = problem;
  modified.formula = modified_hamiltonian(integrator, fmt::format("through={}", through));
  const auto difference = [&](double step) {
    modified.parameters["h"] = step;
    return distance(restarted(integrator, problem, problem.t0 + step, 1), solution(modified, problem.t0 + step, 2));
  };
  return std::log2(difference(h) / difference(h / 2));
}

TEST(ModifiedHamiltonian, OfAStrangStepLeavesTheNextOddPower) {
  const std::map<std::string, double> steps{{"damped_oscillator", 0.08},      {"double_well", 0.08},
                                            {"van_der_pol_many_poles", 0.08}, {"forced_oscillator", 0.08},
                                            {"quadratic_action", 0.08},       {"relativistic", 0.08},
                                            {"kepler_periodic_drag", 0.02},   {"polynomial_mixed_2d", 0.08}};
  for (const auto& [name, h] : steps) {
    Problem problem = reference_case(name).problem;
    problem.t0 = 0.3;
    for (const int through : {0, 2, 4}) {
      EXPECT_NEAR(local_rate(problem, "scheme=strang", through, through == 4 ? h : h / 4), through + 3, 0.3) << name;
    }
  }
}

TEST(ModifiedHamiltonian, ServesEverySchemeAndClock) {
  const Problem forced{"p^2/2 - cos(x) + 0.3*u + x*sin(2*t)", {}, {1, 0.2, 0.7}, 0.3};
  for (const int through : {1, 2, 3, 4}) EXPECT_NEAR(local_rate(forced, "order=1", through), through + 2, 0.3);
  EXPECT_NEAR(local_rate(forced, "scheme=strang", 6, 0.2), 9, 0.3);
  EXPECT_NEAR(local_rate(forced, "scheme=yoshida4", 4), 7, 0.3);
  EXPECT_NEAR(local_rate(forced, "scheme=blanes_moan_srkn6b", 4, 0.08), 7, 0.3);
  const Problem clock_alone{"exp(-t)*p^2/2 + exp(t)*x^4", {}, {1, 0.2, 0.7}, 0.3};
  EXPECT_NEAR(local_rate(clock_alone, "order=2", 4, 0.05), 7, 0.3);
  EXPECT_NEAR(local_rate({"cos(t)*x*p^2", {}, {1, 0.2, 0.7}, 0.3}, "order=2", 2), 5, 0.3);
  const Problem well{"", {}, {0.5, 0.1, 1}};
  EXPECT_NEAR(local_rate(well, "order=2", 2, 0.05, {"p^2/2 + x^4", "p^2*u | gadget=conjugate"}), 5, 0.3);
  EXPECT_NEAR(local_rate(well, "order=2", 2, 0.05, {"p^2/2 + x^4", "p*sin(x*u) | lift=rk4"}), 5, 0.3);
}

// The leading errors of this scheme are so small that no power of h stands out above round-off. But each further term
// of the series must explain most of what the terms before it leave.
TEST(ModifiedHamiltonian, CountsTheForceGradientOfAKick) {
  const Problem problem{"p^2/2 + x^4", {}, {1, 0.2, 1}};
  const auto integrator = make_integrator(problem, "scheme=force_gradient6");
  const auto left_after = [&](int through) {
    const Problem modified{
        modified_hamiltonian(integrator, fmt::format("through={}", through)), {{"h", 0.14}}, problem.z0};
    return distance(restarted(integrator, problem, 0.14, 1), solution(modified, 0.14, 2));
  };
  EXPECT_LT(left_after(6), left_after(4) / 10);
  EXPECT_LT(left_after(8), left_after(6) / 10);
}

// A(h/2) B(h) A(h/2) has h²([B, [B, A]]/12 − [A, [A, B]]/24).
TEST(ModifiedHamiltonian, IsWrittenAsInTheBooks) {
  const Problem any{"", {}, {1, 0, 0}};
  EXPECT_EQ(modified_hamiltonian(make_integrator(any, "split=given order=2", {"p^2/2", "x^2/2"}), "through=2 step=τ"),
            "p^2/2 + x^2/2 + τ^2*(-p^2/24 + x^2/12)");
  EXPECT_EQ(modified_hamiltonian(make_integrator(any, "split=given order=1", {"p^2/2", "x^2/2"}), "through=1"),
            "p^2/2 + x^2/2 + h*(x*p/2)");
  EXPECT_EQ(modified_hamiltonian(make_integrator(any, "", {"p^2/2 + x^4"})), "p^2/2 + x^4");
  EXPECT_EQ(modified_hamiltonian(make_integrator(any, "order=2", {"p^2 + x^2"})), "p^2 + x^2");
}

TEST(ModifiedHamiltonian, IsRefusedWhereItWouldBeWrong) {
  const auto status_of = [](const std::string& piece, const char* options) {
    const auto integrator = make_integrator({"", {}, {1, 0, 0}}, "scheme=strang", {"p^2 + u^2 + x^4", piece});
    std::int64_t needed = 0;
    return contact_integrator_get_modified_hamiltonian(integrator.get(), options, nullptr, 0, &needed);
  };
  EXPECT_TRUE(failed_with(status_of("p^2*u | gadget=symmetric", ""), CONTACT_ERROR_UNSUPPORTED, {"gadget", "order 1"}));
  EXPECT_TRUE(failed_with(status_of("p*sin(x*u) | lift=rk4", ""), CONTACT_ERROR_UNSUPPORTED, {"order above 4"}));
  EXPECT_TRUE(failed_with(status_of("p*sin(x*t) | lift=rk4", "through=2"), CONTACT_ERROR_UNSUPPORTED, {"follow time"}));
  EXPECT_TRUE(failed_with(status_of("h*x", ""), CONTACT_ERROR_OPTION, {"step=NAME"}));
  EXPECT_EQ(status_of("h*x", "step=dt"), CONTACT_OK);
  for (const char* name : {"step=t", "step=2", "step=a+b", "step=sin"}) {
    EXPECT_TRUE(failed_with(status_of("x", name), CONTACT_ERROR_OPTION, {"step=NAME"})) << name;
  }
  EXPECT_TRUE(failed_with(status_of("x", "through=11"), CONTACT_ERROR_OPTION, {"0 to 10"}));
  EXPECT_TRUE(failed_with(status_of("x*p^2", "through=10"), CONTACT_ERROR_LIMIT, {"too many terms"}));
}

}  // namespace
}  // namespace contact::testing
