#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <thread>

#include "run/host/threads.hpp"
#include "support/handles.hpp"
#include "support/numeric.hpp"

namespace contact::testing {
namespace {

// The callbacks, for n = 2 unless they say otherwise. Each is followed by its formula.

contact_status kinetic(void*, double, const double* p, int64_t, double* value, double* slope) {
  *value = std::sqrt(1 + p[0] * p[0] + 2 * p[1] * p[1]);
  slope[0] = p[0] / *value;
  slope[1] = 2 * p[1] / *value;
  return CONTACT_OK;
}
const std::string kKinetic = "sqrt(1 + p1^2 + 2*p2^2)";

contact_status potential(void*, double t, const double* x, int64_t, double* value, double* slope) {
  *value = x[0] * x[0] * x[1] * x[1] + x[0] * std::cos(2 * t);
  slope[0] = 2 * x[0] * x[1] * x[1] + std::cos(2 * t);
  slope[1] = 2 * x[0] * x[0] * x[1];
  return CONTACT_OK;
}
const std::string kPotential = "x1^2*x2^2 + x1*cos(2*t)";

contact_status strict(void*, double t, const double* y, int64_t, double* value, double* slope) {
  *value = std::sin(y[0] * y[3] + t) + y[1] * y[2] * y[2];
  slope[0] = y[3] * std::cos(y[0] * y[3] + t);
  slope[1] = y[2] * y[2];
  slope[2] = 2 * y[1] * y[2];
  slope[3] = y[0] * std::cos(y[0] * y[3] + t);
  return CONTACT_OK;
}
const std::string kStrict = "sin(x1*p2 + t) + x2*p1^2";

contact_status general(void*, double t, const double* z, int64_t, double* value, double* slope) {
  *value = std::sin(z[2] * z[3] - t) * z[1];
  slope[1] = std::sin(z[2] * z[3] - t);
  slope[2] = z[3] * z[1] * std::cos(z[2] * z[3] - t);
  slope[3] = z[2] * z[1] * std::cos(z[2] * z[3] - t);
  return CONTACT_OK;
}
const std::string kGeneral = "sin(u*p1 - t)*x2";

// `user` may be a list that gets the time of each call.
contact_status field(void* user, double t, const double* y, int64_t, double* rate, double* jacobian) {
  if (user != nullptr) static_cast<State*>(user)->push_back(t);
  rate[0] = y[1] * y[2];
  rate[1] = -std::sin(y[0] + t);
  rate[2] = -y[0] * y[2] / 2;
  jacobian[1] = -std::cos(y[0] + t);
  jacobian[2] = -y[2] / 2;
  jacobian[3] = y[2];
  jacobian[6] = y[1];
  jacobian[8] = -y[0] / 2;
  return CONTACT_OK;
}
const std::string kField = "x2*u*p1 - sin(x1 + t)*p2 + x1*u/2";

// Kick, drift, kick for (p1² + p2²)/2 and the potential above.
contact_status leapfrog(void*, double t, double h, double* y, int64_t, double* g) {
  const auto kick = [&](double time) {
    double value = 0;
    std::array<double, 2> slope{};
    potential(nullptr, time, y, 2, &value, slope.data());
    for (std::size_t i = 0; i < 2; ++i) y[2 + i] -= h / 2 * slope[i];
    *g -= h / 2 * value;
  };
  kick(t);
  for (int i = 0; i < 2; ++i) y[i] += h * y[2 + i];
  *g += h * (y[2] * y[2] + y[3] * y[3]) / 2;
  kick(t + h);
  return CONTACT_OK;
}

contact_status euler_on_base(void*, double t, double h, double* y, int64_t, double* jacobian) {
  std::array<double, 3> rate{};
  field(nullptr, t, y, 3, rate.data(), jacobian);
  for (std::size_t i = 0; i < 3; ++i) y[i] += h * rate[i];
  for (int i = 0; i < 9; ++i) jacobian[i] = h * jacobian[i] + (i % 4 == 0 ? 1 : 0);
  return CONTACT_OK;
}

// Of u*p1, for any n.
contact_status transport(void*, double, double h, double* z, int64_t length, double* c) {
  const int64_t n = length / 2;
  *c = 1 / (1 + h * z[n + 1]);
  z[0] += h * z[n];
  for (int64_t i = n + 1; i < length; ++i) z[i] *= *c;
  return CONTACT_OK;
}

struct Piece {
  std::string kind;
  contact_function function;
  contact_method method;
  std::string options;
  std::string formula;  // of the same piece, with its own options
  void* user = nullptr;
};

// Pieces with no kind are added as formulas.
HamiltonianHandle by_callbacks(const std::vector<Piece>& pieces, std::int64_t n = 2) {
  HamiltonianHandle hamiltonian = make_hamiltonian({}, n);
  for (const auto& [kind, function, method, options, formula, user] : pieces) {
    if (function != nullptr) {
      ok(contact_hamiltonian_add_function(hamiltonian.get(), kind.c_str(), function, user, options.c_str()));
    }
    if (method != nullptr) {
      ok(contact_hamiltonian_add_method(hamiltonian.get(), kind.c_str(), method, user, options.c_str()));
    }
    if (kind.empty()) ok(contact_hamiltonian_add_formula(hamiltonian.get(), formula.c_str(), nullptr));
  }
  return hamiltonian;
}

Piece written(const std::string& formula) { return {"", nullptr, nullptr, "", formula}; }

Piece computed(const std::string& kind, contact_function function, const std::string& formula,
               const std::string& options = "") {
  return {kind, function, nullptr, options, formula + " | " + options};
}

const Piece kT = computed("kinetic", kinetic, kKinetic);
const Piece kV = computed("potential", potential, kPotential);
const Piece kLeapfrog{"symplectic", nullptr, leapfrog, "order=2 symmetric=yes",
                      "(p1^2+p2^2)/2 + " + kPotential + " | lift=verlet"};
const Piece kEuler{"base_map", nullptr, euler_on_base, "order=1 substeps=2", kField + " | lift=euler substeps=2"};
const Piece kTransport{"flow", nullptr, transport, "prolonged=yes", "u*p1"};
const Problem kStart{"", {}, {0.6, -0.4, 0.3, 0.5, 0.2}, 0.3};

TEST(Callbacks, AgreeWithTheSamePiecesAsFormulas) {
  const std::vector<std::vector<Piece>> hamiltonians{
      {kT, kV},
      {kV, written("u*sin(t)"), kT},
      {computed("strict", strict, kStrict), written("u/4")},
      {computed("strict", strict, kStrict, "lift=verlet"), kV},
      {computed("strict", strict, kStrict, "lift=symplectic_euler")},
      {kT, computed("general", general, kGeneral)},
      {computed("base_field", field, kField), kT},
      {computed("base_field", field, kField, "lift=rk4 jacobian=adjoint")},
      {computed("base_field", field, kField, "lift=adams")},
      {computed("base_field", field, kField, "lift=dop853")},
      {computed("base_field", field, kField, "lift=gauss"), kV},
      {kLeapfrog, written("u*cos(t)")},
      {kT, kEuler},
      {kTransport, kV}};
  for (const std::vector<Piece>& pieces : hamiltonians) {
    std::vector<std::string> formulas;
    formulas.reserve(pieces.size());
    for (const Piece& piece : pieces) formulas.push_back(piece.formula);
    const std::string options = "split=given scheme=yoshida6a ";
    const auto expected = make_integrator(kStart, options + "backend=interpreter", formulas);
    ok(contact_integrator_step(expected.get(), 0.1, 10));
    for (const std::string& backend : backends()) {
      const auto integrator = make_integrator(by_callbacks(pieces), kStart, options + backend);
      const auto ensemble = make_ensemble(integrator, std::vector(3, kStart.z0), kStart.t0);
      SCOPED_TRACE(description(integrator));
      ok(contact_integrator_step(integrator.get(), 0.1, 10));
      ok(contact_ensemble_step(ensemble.get(), 0.1, 10));
      EXPECT_LT(distance(outcome_of(integrator, 5), outcome_of(expected, 5)), 1e-13);
      EXPECT_LT(distance(outcomes_of(ensemble, 3, 5)[2], outcome_of(expected, 5)), 1e-13);
    }
  }
}

TEST(Callbacks, AreRegroupedWithFormulasAndGetTheBestScheme) {
  Problem problem = kStart;
  const std::string rest = "(p1^2+p2^2)/2 + u/4 + x2^2";
  problem.formula = rest + " + " + kPotential;
  const auto integrator = make_integrator(by_callbacks({kV, written(rest)}), problem);
  EXPECT_NE(description(integrator).find("srkn14a"), std::string::npos);
  EXPECT_NE(description(integrator).find("14 calls"), std::string::npos) << description(integrator);
  ok(contact_integrator_step(integrator.get(), 0.05, 20));
  EXPECT_LT(distance(outcome_of(integrator, 5), solution(problem, 1.3)), 1e-12);
}

TEST(Callbacks, AreRefusedByASchemeThatNeedsSecondDerivatives) {
  contact_integrator* integrator = nullptr;
  const auto hamiltonian = by_callbacks({kV, written("(p1^2+p2^2)/2")});
  EXPECT_TRUE(failed_with(contact_integrator_create(hamiltonian.get(), "scheme=force_gradient6", &integrator),
                          CONTACT_ERROR_OPTION, {"second derivatives", "order=6"}));
}

TEST(Callbacks, OfEveryKindMixInOneContactMethodOfFullOrder) {
  const std::vector<Piece> pieces{kT,
                                  kV,
                                  computed("strict", strict, kStrict),
                                  computed("general", general, kGeneral),
                                  computed("base_field", field, kField),
                                  kLeapfrog,
                                  kTransport};
  Problem problem = kStart;
  problem.formula = "0";
  for (const Piece& piece : pieces) problem.formula += " + " + formula_and_options(piece.formula).first;
  const auto integrator = make_integrator(by_callbacks(pieces), problem);
  const auto error_with = [&](std::size_t steps) {
    return distance(as_map(integrator, 0.3, State(steps, 0.4 / static_cast<double>(steps)))(problem.z0),
                    solution(problem, 0.7));
  };
  EXPECT_NEAR(std::log2(error_with(4) / error_with(8)), 6, 0.3);
  EXPECT_LT(contact_defect(as_map(integrator, 0.3, {0.3}), problem.z0), 1e-12);
}

TEST(AFlowByCallback, CrossesPolesOnlyIfItIsProlonged) {
  const Problem problem{"", {}, {0, 2, -1}};
  const auto integrator = make_integrator(by_callbacks({kTransport}, 1), problem);
  EXPECT_EQ(as_map(integrator, 0, {3})(problem.z0), (Outcome{{6, 2, 0.5}, std::log(0.5), -1, 1}));
  const auto undeclared = make_integrator(by_callbacks({{"flow", nullptr, transport, "", ""}}, 1), problem);
  EXPECT_TRUE(failed_with(contact_integrator_step(undeclared.get(), 3, 1), CONTACT_ERROR_BLOW_UP, {"flow_callback1"}));
}

// The times of the calls show the attempts, 12 stages each, and an attempt was accepted if the next starts later.
TEST(Dop853, IsContactWithItsAcceptedStepsHeldFixed) {
  State times;
  const auto adaptive = make_integrator(
      by_callbacks({{"base_field", field, nullptr, "lift=dop853 rtol=1e-7 atol=1e-9", "", &times}}), kStart);
  const Outcome end = as_map(adaptive, 0, {3})(kStart.z0);
  ASSERT_EQ(times.size() % 12, 0U);
  State accepted;
  for (std::size_t i = 0; i < times.size(); i += 12) {
    const double next = i + 12 < times.size() ? times[i + 12] : 3;
    if (next > times[i]) accepted.push_back(next - times[i]);
  }
  ASSERT_GT(accepted.size(), 2U);
  const auto fixed = make_integrator(kStart, "", {kField + " | lift=dop853 rtol=1 atol=1"});
  EXPECT_LT(distance(as_map(fixed, 0, accepted)(kStart.z0), end), 1e-14);
  EXPECT_LT(contact_defect(as_map(fixed, 0, accepted), kStart.z0), 1e-12);
}

// Spoils one call of any callback, or adds an error to every call.
struct Saboteur {
  enum class Harm { code, nan, positive, exception };

  Piece victim;
  Harm harm = Harm::code;
  int calls_left = -1;
  std::size_t output = 0;  // that is spoilt
  double addend = 0;       // to that output, in every call

  contact_status spoil(double* outputs) {
    outputs[output] += addend;
    if (calls_left-- != 0) return CONTACT_OK;
    if (harm == Harm::exception) throw std::runtime_error("from a callback");
    if (harm == Harm::nan) outputs[output] = std::nan("");
    if (harm == Harm::positive) return 3;
    return harm == Harm::code ? -42 : CONTACT_OK;
  }

  Piece piece() {
    const contact_function function = [](void* user, double t, const double* y, int64_t length, double* value,
                                         double* slope) {
      auto* self = static_cast<Saboteur*>(user);
      self->victim.function(nullptr, t, y, length, value, slope);
      return self->spoil(slope);
    };
    const contact_method method = [](void* user, double t, double h, double* y, int64_t length, double* extra) {
      auto* self = static_cast<Saboteur*>(user);
      self->victim.method(nullptr, t, h, y, length, extra);
      if (self->victim.kind == "symplectic") *extra += self->addend * y[0];  // a constant would do no harm to G
      return self->spoil(extra);
    };
    return {victim.kind,
            victim.function != nullptr ? function : nullptr,
            victim.method != nullptr ? method : nullptr,
            victim.options,
            "",
            this};
  }
};

const std::vector<Piece> kVictims{kT,
                                  kV,
                                  computed("strict", strict, kStrict, "lift=verlet"),
                                  computed("general", general, kGeneral),
                                  computed("base_field", field, kField, "lift=dop853"),
                                  kLeapfrog,
                                  kEuler,
                                  kTransport};

TEST(ACallbackThatFailsOnce, StopsTheStepWithItsStatusAndTheStateIntact) {
  using Harm = Saboteur::Harm;
  const std::map<Harm, contact_status> statuses{{Harm::code, -42},
                                                {Harm::nan, CONTACT_ERROR_NOT_FINITE},
                                                {Harm::positive, CONTACT_ERROR_CALLBACK},
                                                {Harm::exception, CONTACT_ERROR_CALLBACK}};
  for (const std::string& backend : backends()) {
    for (const Piece& victim : kVictims) {
      Saboteur saboteur{victim};
      const auto integrator =
          make_integrator(by_callbacks({written("u^2"), saboteur.piece()}), kStart, "scheme=strang " + backend);
      for (const auto& [harm, status] : statuses) {
        SCOPED_TRACE(victim.kind + " " + backend);
        const Outcome before = as_map(integrator, 0, {0.125, 0.125})(kStart.z0);
        saboteur.harm = harm;
        saboteur.calls_left =
            victim.function != nullptr && victim.kind != "kinetic" && victim.kind != "potential" ? 3 : 0;
        EXPECT_TRUE(failed_with(contact_integrator_step(integrator.get(), 0.125, 5), status,
                                {"t = 0.25", victim.kind + "_callback2"}));
        EXPECT_EQ(saboteur.calls_left, -1) << "it was called again";
        EXPECT_EQ(outcome_of(integrator, 5), before);
        EXPECT_EQ(time_of(integrator, 5), 0.25);
        EXPECT_EQ(contact_integrator_step(integrator.get(), 0.125, 1), CONTACT_OK);
      }
    }
  }
}

// V = 0, which fails beyond x = 1.
struct Watcher {
  std::thread::id home = std::this_thread::get_id();
  int calls = 0;
  int strays = 0;

  static contact_status potential(void* user, double, const double* x, int64_t, double*, double*) {
    auto* self = static_cast<Watcher*>(user);
    ++self->calls;
    self->strays += std::this_thread::get_id() != self->home || !std::isfinite(*x) ? 1 : 0;
    return *x > 1 ? -7 : CONTACT_OK;
  }
};

TEST(InAnEnsemble, ACallbackRunsOnTheCallingThreadForRunningMembersAlone) {
  for (const std::string& backend : backends()) {
    Watcher watcher;
    const auto hamiltonian =
        by_callbacks({written("p^2/2"), {"potential", Watcher::potential, nullptr, "", "", &watcher}}, 1);
    const auto integrator = make_integrator(hamiltonian, {"", {}, {0, 0, 0}}, "order=2 " + backend);
    std::vector<State> states(150, {0, 0, 0});
    states[20][2] = 0.3;     // reaches the wall in its fourth step
    states[21][2] = -1e200;  // overflows u in its first
    const auto ensemble = make_ensemble(integrator, states);
    EXPECT_TRUE(failed_with(contact_ensemble_step(ensemble.get(), 1, 10), CONTACT_ERROR_MEMBERS_FAILED,
                            {"Member 20", "status -7"}));
    std::vector<contact_status> status(150);
    ok(contact_ensemble_get_status(ensemble.get(), status.data(), 150));
    EXPECT_EQ(status[20], -7);
    EXPECT_EQ(status[21], CONTACT_ERROR_NOT_FINITE);
    EXPECT_EQ(std::count(status.begin(), status.end(), CONTACT_OK), 148);
    EXPECT_EQ(watcher.calls, 148 * 10 + 4 + 1);
    EXPECT_EQ(watcher.strays, 0);

    contact_ensemble* threaded = nullptr;
    EXPECT_TRUE(failed_with(contact_ensemble_create(integrator.get(), 500, "threads=2", &threaded),
                            CONTACT_ERROR_OPTION, {"potential_callback2", "thread_safe=yes"}));
  }
}

TEST(InAnEnsemble, AThreadSafeCallbackRunsOnManyThreads) {
  if (!default_threads()) GTEST_SKIP() << "built without OpenMP";
  const auto integrator =
      make_integrator(by_callbacks({kT, computed("general", general, kGeneral, "thread_safe=yes")}), kStart);
  const auto safe = make_integrator(
      by_callbacks({written(kKinetic), computed("general", general, kGeneral, "thread_safe=yes")}), kStart);
  EXPECT_NE(description(make_ensemble(integrator, std::vector(200, kStart.z0))).find("threads: 1"), std::string::npos);
  const auto ensemble = make_ensemble(safe, std::vector(200, kStart.z0), 0, "threads=3");
  EXPECT_NE(description(ensemble).find("threads: 3"), std::string::npos);
  ok(contact_ensemble_step(ensemble.get(), 0.1, 5));
  const std::vector<Outcome> members = outcomes_of(ensemble, 200, 5);
  EXPECT_EQ(members, std::vector(200, members[0]));
  EXPECT_LT(distance(members[0], as_map(integrator, 0, State(5, 0.1))(kStart.z0)), 1e-14);
}

TEST(TheCheck, PassesRightDerivativesAndNamesAWrongOne) {
  for (const Piece& victim : kVictims) {
    Saboteur saboteur{victim};
    const auto hamiltonian = by_callbacks({written("u"), saboteur.piece()});
    for (const State& z : {kStart.z0, State(5, 0), State{1e-9, 30, -2, 1e-3, 7}}) {
      EXPECT_EQ(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0.3, 0.2, z.data(), 5), CONTACT_OK)
          << contact_last_error();
    }
    saboteur.addend = 1e-4;
    const std::string variable = victim.kind == "kinetic" ? "by p1" : "by x1";
    EXPECT_TRUE(failed_with(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0.3, 0.2, kStart.z0.data(), 5),
                            CONTACT_ERROR_DERIVATIVE, {victim.kind + "_callback2", variable, "differences give"}));
    saboteur.calls_left = 0;
    EXPECT_EQ(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0.3, 0.2, kStart.z0.data(), 5), -42);
  }
}

// Lennard-Jones's potential for argon, in joules and metres. `user` is the factor of the repulsive force, which is
// right at 1.
contact_status argon(void* user, double, const double* x, int64_t, double* value, double* slope) {
  const double sixth = std::pow(3.4e-10 / x[0], 6);
  *value = 6.6e-21 * sixth * (sixth - 1);
  slope[0] = 6.6e-21 * sixth * (6 - 12 * sixth * *static_cast<double*>(user)) / x[0];
  return CONTACT_OK;
}

TEST(TheCheck, WorksInSiUnits) {
  double factor = 1;
  const auto hamiltonian = make_hamiltonian({}, 1);
  ok(contact_hamiltonian_add_function(hamiltonian.get(), "potential", argon, &factor, ""));
  // The potential is zero at the first distance, and the force is zero at the second.
  for (const double x : {3.4e-10, 3.4e-10 * std::pow(2, 1.0 / 6), 4.2e-10}) {
    const State z{x, 1e-33, 1e-24};
    factor = 1;
    EXPECT_EQ(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0, 1e-15, z.data(), 3), CONTACT_OK)
        << contact_last_error();
    factor = 1.001;
    EXPECT_EQ(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0, 1e-15, z.data(), 3), CONTACT_ERROR_DERIVATIVE);
  }
}

TEST(TheCheck, IsNotMisledByAValueThatCancels) {
  const contact_function cancelling = [](void*, double, const double* x, int64_t, double* value, double* slope) {
    *value = std::exp(x[0]) - 1;
    slope[0] = std::exp(x[0]);
    return contact_status{CONTACT_OK};
  };
  const auto hamiltonian = make_hamiltonian({}, 1);
  ok(contact_hamiltonian_add_function(hamiltonian.get(), "potential", cancelling, nullptr, ""));
  for (const double x : {0.0, 1e-20}) {
    const State z{x, 1, 1};
    EXPECT_EQ(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0, 0.1, z.data(), 3), CONTACT_OK)
        << contact_last_error();
  }
}

TEST(TheCheck, FindsATransposedJacobian) {
  const contact_function by_rows = [](void*, double t, const double* y, int64_t, double* rate, double* jacobian) {
    field(nullptr, t, y, 3, rate, jacobian);
    for (const auto& [a, b] : {std::pair{1, 3}, {2, 6}, {5, 7}}) std::swap(jacobian[a], jacobian[b]);
    return contact_status{CONTACT_OK};
  };
  EXPECT_TRUE(failed_with(contact_hamiltonian_check_callbacks(by_callbacks({computed("base_field", by_rows, "")}).get(),
                                                              0, 0, kStart.z0.data(), 5),
                          CONTACT_ERROR_DERIVATIVE, {"component 2 by x1 is 0.3"}));
}

TEST(AddingACallback, RefusesWhatCannotWork) {
  const auto hamiltonian = make_hamiltonian({}, 2);
  const auto function = [&](const char* kind, const char* options) {
    return contact_hamiltonian_add_function(hamiltonian.get(), kind, general, nullptr, options);
  };
  const auto method = [&](const char* kind, const char* options) {
    return contact_hamiltonian_add_method(hamiltonian.get(), kind, leapfrog, nullptr, options);
  };
  EXPECT_TRUE(
      failed_with(function("force", ""), CONTACT_ERROR_OPTION, {"kinetic, potential, strict, general, base_field"}));
  EXPECT_TRUE(failed_with(function("general", "lift=rk4"), CONTACT_ERROR_OPTION, {"general_callback1", "lift=gauss"}));
  EXPECT_TRUE(failed_with(function("general", "thread_safe=1"), CONTACT_ERROR_OPTION, {"yes, no"}));
  EXPECT_TRUE(failed_with(function(nullptr, ""), CONTACT_ERROR_ARGUMENT, {"\"kind\""}));
  EXPECT_TRUE(failed_with(method("kinetic", ""), CONTACT_ERROR_OPTION, {"symplectic, base_map, flow"}));
  EXPECT_TRUE(failed_with(method("symplectic", ""), CONTACT_ERROR_OPTION, {"order=N"}));
  EXPECT_TRUE(failed_with(method("symplectic", "order=3 symmetric=yes"), CONTACT_ERROR_OPTION, {"even"}));
  EXPECT_TRUE(failed_with(method("symplectic", "order=2 prolonged=yes"), CONTACT_ERROR_OPTION, {"prolonged"}));
  EXPECT_TRUE(failed_with(method("flow", "order=2"), CONTACT_ERROR_OPTION, {"exact"}));
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_function(hamiltonian.get(), "general", nullptr, nullptr, ""),
                          CONTACT_ERROR_ARGUMENT, {"\"function\""}));
  EXPECT_TRUE(failed_with(contact_hamiltonian_add_method(hamiltonian.get(), "flow", nullptr, nullptr, ""),
                          CONTACT_ERROR_ARGUMENT, {"\"method\""}));
  EXPECT_TRUE(failed_with(contact_hamiltonian_check_callbacks(hamiltonian.get(), 0, 1, kStart.z0.data(), 3),
                          CONTACT_ERROR_ARGUMENT, {"length"}));
  contact_integrator* integrator = nullptr;
  EXPECT_TRUE(
      failed_with(contact_integrator_create(hamiltonian.get(), "", &integrator), CONTACT_ERROR_ARGUMENT, {"empty"}));
}

}  // namespace
}  // namespace contact::testing
