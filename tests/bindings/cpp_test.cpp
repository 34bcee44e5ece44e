#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <contact/contact.hpp>
#include <type_traits>

namespace {

using contact::Span;

static_assert(!std::is_copy_constructible_v<contact::Integrator> &&
              std::is_nothrow_move_assignable_v<contact::Integrator>);

// The x of the damped oscillator from (1, 0, 0).
double exact(double gamma, double t) {
  const double omega = std::sqrt(1 - gamma * gamma / 4);
  return std::exp(-gamma * t / 2) * (std::cos(omega * t) + gamma / (2 * omega) * std::sin(omega * t));
}

template <class Call>
contact_status status_of(Call call) {
  try {
    call();
  } catch (const contact::Error& error) {
    EXPECT_STREQ(error.what(), contact_last_error());
    return error.status();
  }
  return CONTACT_OK;
}

TEST(Cpp, StepsAnIntegratorAndAnEnsemble) {
  contact::Integrator run(contact::Hamiltonian("p^2/2 + x^2/2 + gamma*u"));
  run.set_parameter("gamma", 0.3);
  run.set_state(1, {1, 0, 0});
  run.step(0.5, 10);
  EXPECT_NEAR(run.state()[0], exact(0.3, 5), 1e-14);
  EXPECT_EQ(run.time(), 6);
  EXPECT_NEAR(run.conformal().log_factor, -1.5, 1e-15);
  EXPECT_EQ(run.poles(), 0);
  EXPECT_EQ(run.describe().back(), '\n');

  contact::Ensemble sweep(run, 2, "threads=1");
  std::array<double, 6> z{1, 0, 0, 1, 0, 0};
  sweep.set_states(0, z);
  sweep.set_parameter("gamma", std::vector{0.1, 0.7});
  sweep.step(2);
  EXPECT_EQ(sweep.get_states(z), 2);
  EXPECT_NEAR(z[3], exact(0.7, 2), 1e-14);
  EXPECT_EQ(sweep.states()[0], z[0]);
  EXPECT_NEAR(sweep.conformal()[1].log_factor, -1.4, 1e-15);
  EXPECT_EQ(sweep.times(), std::vector<double>(2, 2));
  EXPECT_EQ(sweep.poles(), std::vector<std::int64_t>(2, 0));
  EXPECT_NE(sweep.describe().find("by member"), std::string::npos);
}

TEST(Cpp, AFailureIsAnExceptionWithItsStatusAndMessage) {
  EXPECT_EQ(status_of([] { contact::Hamiltonian("2x").dimension(); }), CONTACT_ERROR_FORMULA);
  contact::Integrator run{contact::Hamiltonian("p")};
  EXPECT_EQ(status_of([&] { run.step(1); }), CONTACT_ERROR_NO_STATE);
  EXPECT_EQ(status_of([&] { run.set_state(0, {1, 2}); }), CONTACT_ERROR_ARGUMENT);
  EXPECT_THROW(contact::classify(1, std::string("p\0^2", 4)), contact::Error);
}

TEST(Cpp, AClosureLivesAsLongAsAnyHandleAndItsExceptionComesBack) {
  auto gravity = std::make_shared<double>(1);
  const std::weak_ptr<double> watched = gravity;
  auto hamiltonian = std::make_unique<contact::Hamiltonian>("p^2/20 + 0.2*u");
  hamiltonian->add_function("potential", [gravity = std::move(gravity)](double, auto x, auto value, auto gradient) {
    if (x[0] > 50) throw std::domain_error("too far");
    value[0] = -*gravity * std::cos(x[0]);
    gradient[0] = *gravity * std::sin(x[0]);
  });
  hamiltonian->check_callbacks(0, 0.1, std::array{1.0, 2.0, 3.0});
  {
    contact::Ensemble members(contact::Integrator(*hamiltonian), 2);
    hamiltonian.reset();
    members.set_states(0, std::array{1.0, 0.0, 2.0, 99.0, 0.0, 0.0});
    EXPECT_THROW(members.step(0.1, 100), std::domain_error);
    EXPECT_EQ(members.statuses(), (std::vector<contact_status>{CONTACT_OK, CONTACT_ERROR_CALLBACK}));
    EXPECT_NEAR(members.states()[0], -0.186371110, 1e-9);
    EXPECT_EQ(status_of([&] { members.step(0.1); }), CONTACT_ERROR_MEMBERS_FAILED);
  }
  EXPECT_TRUE(watched.expired());
}

// Half of x' = u comes from a field, and half from its exact step.
TEST(Cpp, CallbacksWithAJacobianGetAllOfIt) {
  contact::Hamiltonian hamiltonian;
  hamiltonian.add_function("base_field", [](double, Span<const double> y, Span<double> rates, Span<double> jacobian) {
    EXPECT_EQ(rates.size() * 2, jacobian.size());
    rates[0] = y[1] / 2;
    jacobian[2] = 0.5;
  });
  const auto shear = [](double, double h, Span<double> y, Span<double> jacobian) {
    y[0] += h * y[1] / 2;
    jacobian[0] = jacobian[jacobian.size() - 1] = 1;
    jacobian[2] = h / 2;
  };
  hamiltonian.add_method("base_map", shear, "order=4");
  contact::Integrator run(hamiltonian);
  run.set_state(0, {0, 2, 1});
  run.step(1);
  EXPECT_NEAR(run.state()[0], 2, 1e-14);
  EXPECT_NEAR(run.state()[2], 0.5, 1e-14);
}

TEST(Cpp, DerivesFormulasAndAppliesMaps) {
  EXPECT_GE(contact::abi_version(), 1);
  EXPECT_EQ(contact::derive(1, "bracket", "-u^2/2; p^2"), "p^2*u");
  EXPECT_EQ(contact::classify(1, "u*p^3").degree, 3);
  EXPECT_EQ(contact::Integrator(contact::Hamiltonian("p^2 + x^4")).modified_hamiltonian("through=2"), "p^2 + x^4");
  contact::Map map;
  map.add_formula("prolongation", "x; k*u");
  map.set_parameter("k", -2);
  map.add_map(map);
  std::vector<double> z{1, 2, 3};
  EXPECT_NEAR(map.apply(z).log_factor, std::log(4), 1e-15);
  EXPECT_EQ(z, (std::vector<double>{1, 8, 12}));
}

}  // namespace
