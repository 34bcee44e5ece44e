// Evaluates the formulas that a user gives for samples and events, such as "x1; H", at the states of a run.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "run/formulas/scope.hpp"

namespace contact {

// The formulas, parsed and turned into a tape. They never change, so threads can share them.
struct Observables {
  // The formulas are separated by ";". They may use the state, t, the parameters of the plan, H and log_conformal.
  Observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Plan& plan);

  Scope scope;
  BoundTape values;
};

// Evaluates observables. It has scratch memory, so each thread needs an observer of its own.
class Observer {
 public:
  // If `observables` is null, the observer gives the state itself.
  Observer(std::shared_ptr<const Observables> observables, std::size_t state_size);

  // An observer of the same formulas, for another thread.
  Observer twin() const { return {observables_, state_size_}; }

  std::size_t size() const { return observables_ ? observables_->scope.roots().size() : state_size_; }
  bool uses_parameters() const { return observables_ && uses(role::parameter); }
  bool uses_time() const { return observables_ && uses(role::time); }

  // Whether the formulas use p or the conformal factor, so that they may be singular where p has a pole.
  bool feels_poles() const { return !observables_ || uses(role::momentum | role::tally); }

  // As for a Scope.
  std::size_t highest_of_jacobian() const { return observables_ ? observables_->scope.highest_of_jacobian() : 0; }
  std::size_t highest_of_lyapunov() const { return observables_ ? observables_->scope.highest_of_lyapunov() : 0; }
  bool uses_tracked() const { return highest_of_jacobian() + highest_of_lyapunov() > 0; }

  // Writes size() values. Throws if a callback fails. `tracked` is as in a Point.
  void operator()(double t, const double* record, const ParameterValues& parameters, std::size_t member, double* values,
                  const double* tracked = nullptr);

 private:
  bool uses(Roles roles) const { return (observables_->scope.roles() & roles) != 0; }

  std::shared_ptr<const Observables> observables_;
  std::size_t state_size_;
  std::optional<ScopeEvaluator> scope_;
  std::optional<ScalarEvaluator<double>> evaluator_;
};

}  // namespace contact
