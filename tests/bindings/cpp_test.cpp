#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <contact/contact.hpp>
#include <cstdio>
#include <type_traits>

namespace {

using contact::Outcome;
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

// From q = 0 at the velocity v, q = v sinh t and p_q = 2v cosh t.
TEST(Cpp, StartsByNameAndStudiesAnEnsemble) {
  contact::Integrator run(contact::Hamiltonian::parse("positions q; L = q'^2 + q^2"));
  EXPECT_NE(run.equations().find("p_q' = 2*q"), std::string::npos);
  run.set_start(0, "q'", {3});
  EXPECT_EQ(run.state(), (std::vector<double>{0, 0, 6}));

  run.add_event("q - sinh(30)", "stop=yes log=p_q/q");
  run.track("lyapunov", "variables=physical count=1 after=20");
  contact::Ensemble pair(run, 2);
  const std::vector<double> velocities{0, 1};
  pair.set_starts(0, "q'", velocities);
  pair.advance(40, 0.5);
  const std::vector<contact::Zero> zeros = pair.take_zeros();
  ASSERT_EQ(zeros.size(), 1U);
  EXPECT_EQ(zeros[0].member, 1);
  EXPECT_NEAR(zeros[0].t, 30, 1e-9);
  EXPECT_NEAR(zeros[0].state.at(0), 2, 1e-9);
  EXPECT_EQ(pair.statuses().at(1), CONTACT_STOPPED);
  for (const std::size_t member : {0U, 1U}) EXPECT_NEAR(pair.lyapunov().at(member), 1, 1e-9);

  run.track("jacobian");
  pair = contact::Ensemble(run, 2);
  pair.set_starts(0, "q'", velocities);
  pair.advance(1, 0.5);
  EXPECT_NEAR(pair.jacobians().at(9 + 6), std::sinh(1) / 2, 1e-9);
}

TEST(Cpp, FindsNAndListsNamesAndOptions) {
  using Words = std::vector<std::string>;
  const contact::Hamiltonian hamiltonian = contact::Hamiltonian::parse("p1^2 + k*x2");
  EXPECT_EQ(hamiltonian.dimension(), 2);
  const contact::Integrator run(hamiltonian);
  EXPECT_EQ(run.names("variables"), (Words{"x1", "x2", "u", "p1", "p2"}));
  EXPECT_EQ(run.names("parameters"), Words{"k"});
  EXPECT_EQ(run.names("used"), Words{});
  EXPECT_EQ(contact::Hamiltonian::parse("x[n]", "n=5").size("n"), 5);
  EXPECT_EQ(status_of([] { contact::Hamiltonian::parse("x + x2"); }), CONTACT_ERROR_FORMULA);

  const contact::OptionHelp stop = contact::list_options("contact_integrator_add_event").at(1);
  EXPECT_EQ((Words{stop.name, stop.values, stop.by_default}), (Words{"stop", "yes, no", "no"}));
  EXPECT_EQ(stop.meaning.back(), '.');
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

TEST(Cpp, AnArraySetsAllOfAnIndexedParameter) {
  contact::Integrator run(contact::Hamiltonian("(m[1] + 10*m[2])*p"));
  run.set_state(0, {0, 0, 0});
  run.set_parameter_array("m", {0, 2});
  run.step(1);
  run.set_parameter_array("m", std::array{3.0, 4.0});
  EXPECT_EQ(status_of([&] { run.set_parameter_array("m", {1, 2, 3}); }), CONTACT_ERROR_ARGUMENT);
  run.step(1);
  EXPECT_NEAR(run.state()[0], 20 + 43, 1e-12);

  contact::Ensemble pair(run, 2);
  pair.set_parameter_array("m", {5, 6});
  pair.set_states(0, std::vector<double>(6));
  pair.step(1);
  for (const double x : pair.evaluate("x")) EXPECT_NEAR(x, 65, 1e-12);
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

contact::Integrator started(const contact::Hamiltonian& hamiltonian, const std::string& options = "") {
  contact::Integrator run(hamiltonian, options);
  run.set_state(0, {1, 0, 0});
  return run;
}

contact::Integrator oscillator() { return started(contact::Hamiltonian("p^2/2 + x^2/2 + 0.3*u")); }

// x^4, which throws beyond the wall.
contact::Hamiltonian quartic(const std::shared_ptr<double>& wall) {
  contact::Hamiltonian hamiltonian("p^2/2");
  hamiltonian.add_function("potential",
                           [wall](double, Span<const double> x, Span<double> value, Span<double> gradient) {
                             if (std::abs(x[0]) > *wall) throw std::domain_error("too far");
                             value[0] = std::pow(x[0], 4);
                             gradient[0] = 4 * std::pow(x[0], 3);
                           });
  return hamiltonian;
}

TEST(Cpp, AnEventStopsARunWithoutAnException) {
  const double period = 2 * std::acos(-1) / std::sqrt(1 - 0.3 * 0.3 / 4);
  contact::Integrator run = oscillator();
  run.add_event("t - 1.03");
  run.add_event("p", "direction=rising stop=yes");
  std::array<double, 2> x{};
  EXPECT_EQ(run.sample(30, 0.1, std::array{3.0, 4.0}, "x", x), Outcome::stopped);
  EXPECT_NEAR(x[0], exact(0.3, 3), 1e-13);
  EXPECT_TRUE(std::isnan(x[1]));
  EXPECT_EQ(run.step(0.1, 100), Outcome::stopped);
  const std::vector<contact::Zero> zeros = run.take_zeros();
  ASSERT_EQ(zeros.size(), 3U);
  EXPECT_EQ(zeros[0].event, 0);
  EXPECT_EQ(zeros[2].event, 1);
  EXPECT_NEAR(zeros[2].t, 1.5 * period, 1e-12);
  EXPECT_EQ(zeros[2].state, run.state());
  EXPECT_TRUE(run.take_zeros().empty());
  run.clear_events();
  EXPECT_EQ(run.advance(30.05, 0.1), Outcome::arrived);
  EXPECT_EQ(run.evaluate("t; x"), (std::vector{30.05, run.state()[0]}));
}

TEST(Cpp, ProgressSurvivesAMoveAndCancelsAndKeepsTheSamples) {
  contact::Integrator first = oscillator();
  first.set_progress([limit = 2.5](double t, double) { return t < limit; }, "every=10");
  contact::Integrator run = std::move(first);
  EXPECT_EQ(status_of([&] { run.set_progress([](double, double) { return true; }, "every=0"); }), CONTACT_ERROR_OPTION);
  std::array<double, 6> z{};
  EXPECT_EQ(status_of([&] { run.sample(10, 0.1, std::array{1.05, 9.0}, z); }), CONTACT_ERROR_CANCELLED);
  EXPECT_NEAR(run.time(), 3, 1e-14);
  EXPECT_NEAR(z[0], exact(0.3, 1.05), 1e-14);
  EXPECT_TRUE(std::isnan(z[3]));

  contact::Ensemble members(run, 2);
  members.set_states(0, std::array{1.0, 0.0, 0.0, 2.0, 0.0, 0.0});
  members.sample(4, 0.1, std::array{3.55}, z);
  EXPECT_NEAR(z[3], 2 * exact(0.3, 3.55), 1e-13);
  members.set_progress([](double, double) -> bool { throw std::range_error("enough"); }, "every=10");
  EXPECT_THROW(members.sample(9, 0.1, std::array{4.5, 6.0, 7.0}, "x", z), std::range_error);
  EXPECT_NEAR(z[1], 2 * exact(0.3, 4.5), 1e-13);
  members.set_progress(nullptr);
  members.advance(9, 0.1);
  EXPECT_NEAR(members.evaluate("t; x").at(3), 2 * exact(0.3, 9), 1e-13);
}

TEST(Cpp, ChoosesAStepOrTellsTheBestError) {
  contact::Integrator run = started(contact::Hamiltonian("p^2/2 + x^2/2"), "scheme=strang");
  const auto [h, error] = run.choose_step(5, 1e-5);
  run.advance(5, h);
  EXPECT_LE(error, 1e-5);
  EXPECT_NEAR(run.state()[0], std::cos(5), 1e-5);
  run.set_state(0, {1, 0, 0});
  try {
    run.choose_step(5, 1e-6, "max_steps=1000");
    ADD_FAILURE();
  } catch (const contact::ToleranceError& failure) {
    EXPECT_EQ(failure.status(), CONTACT_ERROR_TOLERANCE);
    EXPECT_GT(failure.error(), 1e-6);
    EXPECT_NEAR(failure.error(), 1.1e-5, 0.1e-5);  // that of u, whose size is 1/4
  }
}

TEST(Cpp, AnExceptionComesBackFromATrialAndFromEvaluate) {
  contact::Integrator run = started(quartic(std::make_shared<double>(0)));
  EXPECT_THROW(run.choose_step(30, 1e-2), std::domain_error);
  EXPECT_THROW(run.evaluate("H"), std::domain_error);
}

std::vector<double> tracked(const contact::Hamiltonian& hamiltonian) {
  contact::Integrator run = started(hamiltonian);
  run.track("jacobian");
  run.advance(0.5, 0.005);
  EXPECT_LT(run.defect(0.1), 1e-14);
  return run.jacobian();
}

void expect_near(const std::vector<double>& found, const std::vector<double>& wanted, double tolerance = 1e-9) {
  ASSERT_EQ(found.size(), wanted.size());
  for (std::size_t i = 0; i < found.size(); ++i) EXPECT_NEAR(found[i], wanted[i], tolerance) << i;
}

TEST(Cpp, TracksDerivativesAlsoThroughCallbacks) {
  // x = x0 + a t, and u and p decay.
  contact::Integrator run = started(contact::Hamiltonian("a*p + u"));
  run.set_parameter("a", 2);
  EXPECT_EQ(status_of([&] { run.jacobian(); }), CONTACT_ERROR_NO_STATE);
  run.track("jacobian", "parameters=a");
  run.advance(2, 0.1);
  expect_near(run.jacobian(), {1, 0, 0, 0, std::exp(-2), 0, 0, 0, std::exp(-2), 2, 0, 0});
  run.track("lyapunov");
  run.advance(4, 0.1);
  // The sum of the exponents is exact at any time, while each converges as 1/T.
  const std::vector<double> early = run.lyapunov();
  EXPECT_NEAR(early[0] + early[1] + early[2], -2, 1e-9);
  run.advance(1e4, 1);
  expect_near(run.lyapunov(), {0, -1, -1}, 1e-4);

  contact::Hamiltonian potential = quartic(std::make_shared<double>(9));
  potential.add_second_derivatives([](double, auto x, auto hessian) { hessian[0] = 12 * x[0] * x[0]; });
  expect_near(tracked(potential), tracked(contact::Hamiltonian("p^2/2 + x^4")));

  contact::Hamiltonian field;
  field.add_function("base_field", [](double, Span<const double> y, Span<double> rates, Span<double> jacobian) {
    rates[0] = y[1] * y[1];
    rates[1] = -y[0];
    jacobian[1] = -1;
    jacobian[2] = 2 * y[1];
  });
  field.add_second_derivatives([](double, auto, Span<double> second) { second[second.size() - 2] = 2; });
  expect_near(tracked(field), tracked(contact::Hamiltonian("u^2*p + x")));
}

TEST(Cpp, ALoadedHandleGoesOnBitForBitAndKeepsItsCallbacks) {
  const std::string path = "cpp_test.checkpoint";
  contact::Integrator run = started(quartic(std::make_shared<double>(9)));
  run.step(0.1, 7);
  run.save(path);
  const auto wall = std::make_shared<double>(9);
  contact::Integrator loaded = contact::Integrator::load(path, quartic(wall));
  EXPECT_EQ(wall.use_count(), 2);
  run.step(0.1, 9);
  loaded.step(0.1, 9);
  EXPECT_EQ(loaded.state(), run.state());

  contact::Ensemble members(contact::Integrator(contact::Hamiltonian("p1*p2 + sin(x1) + u", 2)), 3);
  members.set_states(0, std::vector<double>(15, 0.5));
  members.save(path);
  contact::Ensemble again = contact::Ensemble::load(path, "threads=1");
  EXPECT_EQ(again.dimension(), 2);
  EXPECT_EQ(again.count(), 3);
  members.step(0.1, 9);
  again.step(0.1, 9);
  EXPECT_EQ(again.states(), members.states());
  EXPECT_EQ(contact::Ensemble::load_from_memory(members.save_to_memory()).states(), members.states());
  EXPECT_EQ(contact::Integrator::load_from_memory(run.save_to_memory(), quartic(wall)).state(), run.state());
  EXPECT_EQ(status_of([&] { contact::Integrator::load(path); }), CONTACT_ERROR_CHECKPOINT);
  EXPECT_EQ(std::remove(path.c_str()), 0);
  EXPECT_EQ(status_of([&] { contact::Ensemble::load(path); }), CONTACT_ERROR_FILE);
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
