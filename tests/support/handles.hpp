// The C interface, with handles that free themselves. A call that should succeed and does not throws.
#pragma once

#include <contact/contact.h>
#include <gtest/gtest.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "support/reference.hpp"

namespace contact::testing {

using HamiltonianHandle = std::unique_ptr<contact_hamiltonian, decltype(&contact_hamiltonian_free)>;
using IntegratorHandle = std::unique_ptr<contact_integrator, decltype(&contact_integrator_free)>;
using EnsembleHandle = std::unique_ptr<contact_ensemble, decltype(&contact_ensemble_free)>;

void ok(contact_status status);

inline std::int64_t length_of(const State& z) { return static_cast<std::int64_t>(z.size()); }

// Whether the status is the expected one, with all these words in the last error.
::testing::AssertionResult failed_with(contact_status status, contact_status expected,
                                       const std::vector<std::string>& words);

// The same for a call of the core.
::testing::AssertionResult throws(const std::function<void()>& call, contact_status expected,
                                  const std::vector<std::string>& words);

// "backend=interpreter", and "backend=jit" in a build that has it.
std::vector<std::string> backends();

// A piece may end in " | options".
HamiltonianHandle make_hamiltonian(const std::vector<std::string>& pieces, std::int64_t n = 1);

// With the problem's parameters and state. `pieces` replace its formula if there are any.
IntegratorHandle make_integrator(const Problem& problem, const std::string& options = "",
                                 const std::vector<std::string>& pieces = {});

IntegratorHandle make_integrator(const HamiltonianHandle& hamiltonian, const Problem& problem,
                                 const std::string& options = "");

EnsembleHandle make_ensemble(const IntegratorHandle& integrator, const std::vector<State>& states, double t = 0,
                             const std::string& options = "");

IntegratorHandle loaded(const std::string& path, const std::string& options = "",
                        const contact_hamiltonian* callbacks = nullptr);
EnsembleHandle loaded_ensemble(const std::string& path, const std::string& options = "");

Outcome outcome_of(const IntegratorHandle& integrator, std::size_t size = 3);
double time_of(const IntegratorHandle& integrator, std::size_t size = 3);
std::vector<Outcome> outcomes_of(const EnsembleHandle& ensemble, std::size_t count, std::size_t size = 3);
std::string description(const IntegratorHandle& integrator);
std::string description(const EnsembleHandle& ensemble);
std::string modified_hamiltonian(const IntegratorHandle& integrator, const std::string& options = "");

std::size_t size_of(const IntegratorHandle& integrator, const char* name);
State jacobian_of(const IntegratorHandle& integrator);

// It may end in " | options".
void add_event(const IntegratorHandle& integrator, const std::string& event);

struct Zeros {
  std::vector<std::int64_t> events;
  State times;
  State states;
};

// Empties the log.
Zeros zeros_of(const IntegratorHandle& integrator);

// The results of contact_formula_derive, one by one.
std::vector<std::string> derived(std::int64_t n, const std::string& operation, const std::string& formulas,
                                 const std::string& options = "");

// The end of `steps` steps to t1: of one trajectory, and of a member of an ensemble.
Outcome integrate(const Problem& problem, double t1, std::int64_t steps, const std::string& options = "");
Outcome integrate_member(const Problem& problem, double t1, std::int64_t steps, const std::string& options = "");

// The same for an integrator that is there already, from the problem's state.
Outcome restarted(const IntegratorHandle& integrator, const Problem& problem, double t1, std::int64_t steps);

// The slope of the error over the last halving of the step that stays well above round-off, with up to 4096 steps.
// It is NaN if fewer than two errors are that large, so that no claim about the order can pass unmeasured.
double observed_order(const IntegratorHandle& integrator, const Problem& problem, double t1, const Outcome& end);

// Whether one step, and also two and three steps, reach the end to within round-off.
::testing::AssertionResult is_exact(const IntegratorHandle& integrator, const Problem& problem, double t1,
                                    const Outcome& end, double round_off = 1e-14);

// These steps of the integrator from the time t, as a map of states.
std::function<Outcome(const State&)> as_map(const IntegratorHandle& integrator, double t,
                                            const std::vector<double>& steps);

// Bit for bit.
bool operator==(const Outcome& a, const Outcome& b);
std::ostream& operator<<(std::ostream& stream, const Outcome& outcome);

}  // namespace contact::testing
