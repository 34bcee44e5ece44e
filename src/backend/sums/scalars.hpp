// Computes the few single values that a statement of a LoopProgram needs. They are always interpreted.
//
// Most of that work goes into coefficients such as exp(−γτ), which depend only on the parameters and the duration τ. A
// step has few different durations, so the coefficients for each are remembered.
#pragma once

#include <array>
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
  void load(const ParameterValues& parameters, std::size_t member);

  void run(const double* memory, CallTimes times);

  double operator[](std::size_t value) const { return *evaluator_.output(value); }

  // The edge of a domain that the last run has crossed, or CONTACT_OK.
  contact_status status() const { return checks_.status(evaluator_, size_); }

 private:
  using Symbols = std::vector<std::pair<Roles, std::size_t>>;  // the role and the index of each input of a tape

  // More than the number of different durations that a piece has in any default scheme.
  static constexpr std::size_t kRemembered = 32;

  Scalars(const Vector& values, const DomainChecks& checks);
  Scalars(const Tape& tape, std::size_t size, DomainChecks checks);
  Scalars(const Tape& tape, const Tape& of_coefficients, std::size_t size, DomainChecks checks);

  const double* coefficients_for(double tau);

  ScalarEvaluator<double> evaluator_;
  Symbols inputs_;  // a coefficient has the role of a parameter, and its place among the coefficients
  DomainChecks checks_;
  std::size_t size_;

  ScalarEvaluator<double> coefficient_evaluator_;
  Symbols coefficient_inputs_;
  std::size_t coefficients_;  // their number
  std::array<double, kRemembered> durations_{};
  std::vector<double> remembered_;  // [duration][coefficient]
  std::size_t computed_ = 0;        // the durations since the last load. A new one replaces the oldest
};

}  // namespace contact
