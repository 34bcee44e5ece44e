// Computes the few single values that a statement of a LoopProgram needs. The loops take nearly all the time, so these
// are always interpreted.
#pragma once

#include <utility>
#include <vector>

#include "backend/execute/domain_checks.hpp"
#include "backend/execute/tables.hpp"

namespace contact {

// The time t and the duration τ of the call that is running.
struct CallTimes {
  double t;
  double tau;
};

class Scalars {
 public:
  explicit Scalars(const Vector& values) : Scalars(values, DomainChecks(values)) {}

  // Call this before the first run, and whenever the parameters or the member have changed.
  void load(const ParameterValues& parameters, std::size_t member) {
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      if (inputs_[i].first == role::parameter) *evaluator_.input(i) = parameters.of(inputs_[i].second, member);
    }
  }

  void run(const double* memory, CallTimes times) {
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
      const auto [role, index] = inputs_[i];
      if (role == role::tally) *evaluator_.input(i) = memory[index];
      if (role == role::time) *evaluator_.input(i) = times.t;
      if (role == role::duration) *evaluator_.input(i) = times.tau;
    }
    evaluator_.run();
  }

  std::size_t size() const { return size_; }
  double operator[](std::size_t value) const { return *evaluator_.output(value); }

  // The edge of a domain that the last run has crossed, or CONTACT_OK.
  contact_status status() const { return checks_.status(evaluator_, size_); }

 private:
  Scalars(const Vector& values, const DomainChecks& checks)
      : Scalars(lower(joined(values, checks.operands())), values.size(), checks) {}

  Scalars(const Tape& tape, std::size_t size, DomainChecks checks)
      : evaluator_(tape), checks_(std::move(checks)), size_(size) {
    for (const Expr input : tape.inputs) inputs_.emplace_back(input.roles(), input.index());
  }

  ScalarEvaluator<double> evaluator_;
  DomainChecks checks_;
  std::size_t size_;
  std::vector<std::pair<Roles, std::size_t>> inputs_;  // the role and the index of each symbol
};

}  // namespace contact
