// Formulas that are evaluated along a run: samples and events.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "run/formulas/scope.hpp"

namespace contact {

// They are immutable, so threads share them.
struct Observables {
  // Formulas that are separated by ";", in the parameters of the plan, H and log_conformal.
  Observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Plan& plan)
      : scope(formulas, hamiltonian, plan), values(scope.bind(scope.roots())) {}

  Scope scope;
  BoundTape values;
};

// Evaluates them, on one thread.
class Observer {
 public:
  // With none, it observes the state itself.
  Observer(std::shared_ptr<const Observables> observables, std::size_t state_size);

  // Another one, for another thread.
  Observer twin() const { return {observables_, state_size_}; }

  std::size_t size() const { return observables_ ? observables_->scope.roots().size() : state_size_; }
  bool uses_parameters() const { return observables_ && uses(role::parameter); }
  bool uses_time() const { return observables_ && uses(role::time); }

  // Whether they use p or the conformal factor, and so may have poles where p has.
  bool feels_poles() const { return !observables_ || uses(role::momentum | role::tally); }

  // Writes size() values. Throws if a callback fails.
  void operator()(double t, const double* record, const ParameterValues& parameters, std::size_t member,
                  double* values);

 private:
  bool uses(Roles roles) const { return (observables_->scope.roles() & roles) != 0; }

  std::shared_ptr<const Observables> observables_;
  std::size_t state_size_;
  std::optional<ScopeEvaluator> scope_;
  std::optional<ScalarEvaluator<double>> evaluator_;
};

}  // namespace contact
