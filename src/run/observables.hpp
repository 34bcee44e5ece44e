// Formulas that are evaluated along a run: samples and events.
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "backend/sites.hpp"
#include "backend/summation.hpp"
#include "formula/loops.hpp"
#include "plan/plan.hpp"

namespace contact {

// They are immutable, so threads share them.
class Observables {
 public:
  // Formulas that are separated by ";", in the parameters of the plan, H and log_conformal.
  Observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Plan& plan);
  Observables(const Observables&) = delete;
  Observables& operator=(const Observables&) = delete;

  std::size_t size() const { return tape_.outputs.size(); }

  // Whether they use p or the conformal factor, and so may have poles where p has.
  bool feel_poles() const { return (roles_ & (role::momentum | role::tally)) != 0; }

  bool use_parameters() const { return (roles_ & role::parameter) != 0; }

 private:
  friend class Observer;

  // An input is the time, log|c|, or the place, the parameter or the sum with this index.
  struct Input {
    enum class From : std::uint8_t { time, conformal, place, parameter, sum } from;
    std::size_t index;
  };

  // With no loops, the sums are written out.
  void read(std::string_view formulas, const Hamiltonian& hamiltonian, const Graph& names, Loops* loops);
  std::size_t add_sum(Expr symbol, const Graph& names, Loops& loops);

  std::unique_ptr<Graph> graph_;  // of the tape, unless that is the graph of the sums
  Tape tape_;
  std::vector<Input> inputs_;
  Roles roles_ = 0;
  Sums sums_;
  std::optional<StagedSums> staged_sums_;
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
  std::optional<Summer> summer_;
  std::unique_ptr<Sites> sites_;  // if H has callbacks
};

}  // namespace contact
