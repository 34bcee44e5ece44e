#include "support/handles.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "backend/jit/machine_code.hpp"
#include "error/error.hpp"

namespace contact::testing {
namespace {

::testing::AssertionResult matches(contact_status status, const std::string& message, contact_status expected,
                                   const std::vector<std::string>& words) {
  if (status != expected) return ::testing::AssertionFailure() << "status " << status << ": " << message;
  for (const std::string& word : words) {
    if (message.find(word) == std::string::npos) {
      return ::testing::AssertionFailure() << word << " is not in: " << message;
    }
  }
  return ::testing::AssertionSuccess();
}

template <class Write, class... Arguments>
std::string text_of(Write write, Arguments... arguments) {
  std::int64_t needed = 0;
  ok(write(arguments..., nullptr, 0, &needed));
  std::vector<char> text(static_cast<std::size_t>(needed));
  ok(write(arguments..., text.data(), needed, &needed));
  return text.data();
}

}  // namespace

void ok(contact_status status) {
  if (status != CONTACT_OK) throw std::runtime_error(contact_last_error());
}

::testing::AssertionResult failed_with(contact_status status, contact_status expected,
                                       const std::vector<std::string>& words) {
  return matches(status, contact_last_error(), expected, words);
}

::testing::AssertionResult throws(const std::function<void()>& call, contact_status expected,
                                  const std::vector<std::string>& words) {
  try {
    call();
  } catch (const Error& error) {
    return matches(error.status(), error.what(), expected, words);
  }
  return ::testing::AssertionFailure() << "nothing was thrown";
}

std::vector<std::string> backends() {
  if (compiler_name().empty()) return {"backend=interpreter"};
  return {"backend=interpreter", "backend=jit"};
}

HamiltonianHandle make_hamiltonian(const std::vector<std::string>& pieces, std::int64_t n) {
  contact_hamiltonian* made = nullptr;
  ok(contact_hamiltonian_create(n, &made));
  HamiltonianHandle hamiltonian(made, contact_hamiltonian_free);
  for (const std::string& piece : pieces) {
    const auto [formula, options] = formula_and_options(piece);
    ok(contact_hamiltonian_add_formula(made, formula.c_str(), options.c_str()));
  }
  return hamiltonian;
}

IntegratorHandle make_integrator(const Problem& problem, const std::string& options,
                                 const std::vector<std::string>& pieces) {
  return make_integrator(make_hamiltonian(pieces.empty() ? std::vector{problem.formula} : pieces, problem.n()), problem,
                         options);
}

IntegratorHandle make_integrator(const HamiltonianHandle& hamiltonian, const Problem& problem,
                                 const std::string& options) {
  contact_integrator* made = nullptr;
  ok(contact_integrator_create(hamiltonian.get(), options.c_str(), &made));
  IntegratorHandle integrator(made, contact_integrator_free);
  for (const auto& [name, value] : problem.parameters) ok(contact_integrator_set_parameter(made, name.c_str(), value));
  ok(contact_integrator_set_state(made, problem.t0, problem.z0.data(), length_of(problem.z0)));
  return integrator;
}

EnsembleHandle make_ensemble(const IntegratorHandle& integrator, const std::vector<State>& states, double t,
                             const std::string& options) {
  contact_ensemble* made = nullptr;
  ok(contact_ensemble_create(integrator.get(), static_cast<std::int64_t>(states.size()), options.c_str(), &made));
  EnsembleHandle ensemble(made, contact_ensemble_free);
  State all;
  for (const State& z : states) all.insert(all.end(), z.begin(), z.end());
  ok(contact_ensemble_set_states(made, t, all.data(), length_of(all)));
  return ensemble;
}

IntegratorHandle loaded(const std::string& path, const std::string& options, const contact_hamiltonian* callbacks) {
  contact_integrator* made = nullptr;
  ok(contact_integrator_load(path.c_str(), callbacks, options.c_str(), &made));
  return {made, contact_integrator_free};
}

EnsembleHandle loaded_ensemble(const std::string& path, const std::string& options) {
  contact_ensemble* made = nullptr;
  ok(contact_ensemble_load(path.c_str(), nullptr, options.c_str(), &made));
  return {made, contact_ensemble_free};
}

Outcome outcome_of(const IntegratorHandle& integrator, std::size_t size) {
  Outcome outcome{State(size)};
  double t = 0;
  ok(contact_integrator_get_state(integrator.get(), &t, outcome.z.data(), length_of(outcome.z)));
  ok(contact_integrator_get_conformal(integrator.get(), &outcome.log_factor, &outcome.sign));
  ok(contact_integrator_get_poles(integrator.get(), &outcome.poles));
  return outcome;
}

double time_of(const IntegratorHandle& integrator, std::size_t size) {
  State z(size);
  double t = 0;
  ok(contact_integrator_get_state(integrator.get(), &t, z.data(), length_of(z)));
  return t;
}

std::vector<Outcome> outcomes_of(const EnsembleHandle& ensemble, std::size_t count, std::size_t size) {
  State z(count * size);
  State log_factors(count);
  std::vector<std::int32_t> signs(count);
  std::vector<std::int64_t> poles(count);
  double t = 0;
  ok(contact_ensemble_get_states(ensemble.get(), &t, z.data(), length_of(z)));
  ok(contact_ensemble_get_conformal(ensemble.get(), log_factors.data(), signs.data(), length_of(log_factors)));
  ok(contact_ensemble_get_poles(ensemble.get(), poles.data(), length_of(log_factors)));
  std::vector<Outcome> outcomes;
  outcomes.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    outcomes.push_back({State(z.data() + i * size, z.data() + (i + 1) * size), log_factors[i], signs[i], poles[i]});
  }
  return outcomes;
}

std::size_t size_of(const IntegratorHandle& integrator, const char* name) {
  std::int64_t size = 0;
  ok(contact_integrator_get_size(integrator.get(), name, &size));
  return static_cast<std::size_t>(size);
}

void add_event(const IntegratorHandle& integrator, const std::string& event) {
  const auto [formula, options] = formula_and_options(event);
  ok(contact_integrator_add_event(integrator.get(), formula.c_str(), options.c_str()));
}

Zeros zeros_of(const IntegratorHandle& integrator) {
  const std::size_t count = size_of(integrator, "zeros");
  Zeros zeros{std::vector<std::int64_t>(count), State(count), State(count * (2 * size_of(integrator, "n") + 1))};
  ok(contact_integrator_take_zeros(integrator.get(), zeros.events.data(), zeros.times.data(), length_of(zeros.times),
                                   zeros.states.data(), length_of(zeros.states)));
  return zeros;
}

State jacobian_of(const IntegratorHandle& integrator) {
  State jacobian((2 * size_of(integrator, "n") + 1) * size_of(integrator, "columns"));
  ok(contact_integrator_get_jacobian(integrator.get(), jacobian.data(), length_of(jacobian)));
  return jacobian;
}

std::string description(const IntegratorHandle& integrator) {
  return text_of(contact_integrator_describe, integrator.get());
}
std::string description(const EnsembleHandle& ensemble) { return text_of(contact_ensemble_describe, ensemble.get()); }

std::string modified_hamiltonian(const IntegratorHandle& integrator, const std::string& options) {
  return text_of(contact_integrator_get_modified_hamiltonian, integrator.get(), options.c_str());
}

std::vector<std::string> derived(std::int64_t n, const std::string& operation, const std::string& formulas,
                                 const std::string& options) {
  const std::string text = text_of(contact_formula_derive, n, operation.c_str(), formulas.c_str(), options.c_str());
  std::vector<std::string> results;
  for (std::size_t begin = 0; begin < text.size(); begin += results.back().size() + 2) {
    results.push_back(text.substr(begin, text.find("; ", begin) - begin));
  }
  return results;
}

Outcome integrate(const Problem& problem, double t1, std::int64_t steps, const std::string& options) {
  return restarted(make_integrator(problem, options), problem, t1, steps);
}

Outcome restarted(const IntegratorHandle& integrator, const Problem& problem, double t1, std::int64_t steps) {
  ok(contact_integrator_set_state(integrator.get(), problem.t0, problem.z0.data(), length_of(problem.z0)));
  ok(contact_integrator_step(integrator.get(), (t1 - problem.t0) / static_cast<double>(steps), steps));
  return outcome_of(integrator, problem.z0.size());
}

double observed_order(const IntegratorHandle& integrator, const Problem& problem, double t1, const Outcome& end) {
  std::vector<double> errors;
  for (std::int64_t steps = 1; steps <= 4096; steps *= 2) {
    try {
      const double error = distance(restarted(integrator, problem, t1, steps), end);
      if (error < std::max(1e-12, 1e-14 * static_cast<double>(steps))) break;  // round-off adds up
      errors.push_back(error);
    } catch (const std::runtime_error&) {
      if (steps >= 128) throw;
      errors.clear();
    }
  }
  return errors.size() < 2 ? std::nan("") : std::log2(errors[errors.size() - 2] / errors.back());
}

::testing::AssertionResult is_exact(const IntegratorHandle& integrator, const Problem& problem, double t1,
                                    const Outcome& end, double round_off) {
  for (const std::int64_t steps : {1, 2, 3}) {
    const double error = distance(restarted(integrator, problem, t1, steps), end);
    if (!(error < round_off)) return ::testing::AssertionFailure() << "the error of " << steps << " steps is " << error;
  }
  return ::testing::AssertionSuccess();
}

Outcome integrate_member(const Problem& problem, double t1, std::int64_t steps, const std::string& options) {
  const auto ensemble = make_ensemble(make_integrator(problem, options), {problem.z0}, problem.t0);
  ok(contact_ensemble_step(ensemble.get(), (t1 - problem.t0) / static_cast<double>(steps), steps));
  return outcomes_of(ensemble, 1, problem.z0.size()).front();
}

std::function<Outcome(const State&)> as_map(const IntegratorHandle& integrator, double t,
                                            const std::vector<double>& steps) {
  return [&integrator, t, steps](const State& z) {
    ok(contact_integrator_set_state(integrator.get(), t, z.data(), length_of(z)));
    for (const double h : steps) ok(contact_integrator_step(integrator.get(), h, 1));
    return outcome_of(integrator, z.size());
  };
}

bool operator==(const Outcome& a, const Outcome& b) {
  return a.z == b.z && a.log_factor == b.log_factor && a.sign == b.sign && a.poles == b.poles;
}

std::ostream& operator<<(std::ostream& stream, const Outcome& outcome) {
  return stream << fmt::format("({}), log|c| = {}, {} poles", fmt::join(outcome.z, ", "), outcome.log_factor,
                               outcome.poles);
}

}  // namespace contact::testing
