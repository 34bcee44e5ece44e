// Formulas that are evaluated along a run: samples and events.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "backend/sites.hpp"
#include "backend/tables.hpp"
#include "plan/hamiltonian.hpp"

namespace contact {

// They are immutable, so threads share them.
class Observables {
 public:
  // Formulas that are separated by ";", in the parameters of the plan that has this graph, H and log_conformal.
  Observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Graph& planned);

  std::size_t size() const { return tape_.outputs.size(); }

  // Whether they use p or the conformal factor, and so may have poles where p has.
  bool feel_poles() const;

  bool use_parameters() const;

 private:
  friend class Observer;

  Graph graph_;  // its first parameters are those of the plan
  Tape tape_;
  std::vector<StagedProcedure> procedures_;
};

// Evaluates them, on one thread.
class Observer {
 public:
  // With none, it observes the state itself.
  Observer(std::shared_ptr<const Observables> observables, std::size_t state_size);

  std::size_t size() const { return observables_ ? observables_->size() : state_size_; }
  bool uses_parameters() const { return observables_ && observables_->use_parameters(); }
  bool feels_poles() const { return !observables_ || observables_->feel_poles(); }

  // Writes size() values. Throws if a callback fails.
  void operator()(double t, const double* record, const ParameterValues& parameters, std::size_t member,
                  double* values);

 private:
  std::shared_ptr<const Observables> observables_;
  std::size_t state_size_;
  std::optional<ScalarEvaluator<double>> evaluator_;
  std::unique_ptr<Sites> sites_;  // if H has callbacks
};

}  // namespace contact
