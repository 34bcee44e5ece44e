#include "backend/sums/scalars.hpp"

#include <algorithm>
#include <iterator>

namespace contact {
namespace {

bool is_coefficient(Expr e) { return !e.depends_on(role::state | role::time); }

Tape coefficients_of(const Tape& tape) {
  Vector coefficients;
  std::copy_if(tape.inputs.begin(), tape.inputs.end(), std::back_inserter(coefficients), is_coefficient);
  return lower(coefficients);
}

}  // namespace

Scalars::Scalars(const Vector& values, const DomainChecks& checks)
    : Scalars(lower(joined(values, checks.operands()), is_coefficient), values.size(), checks) {}

Scalars::Scalars(const Tape& tape, std::size_t size, DomainChecks checks)
    : Scalars(tape, coefficients_of(tape), size, std::move(checks)) {}

Scalars::Scalars(const Tape& tape, const Tape& of_coefficients, std::size_t size, DomainChecks checks)
    : evaluator_(tape),
      checks_(std::move(checks)),
      size_(size),
      coefficient_evaluator_(of_coefficients),
      coefficients_(of_coefficients.outputs.size()),
      remembered_(kRemembered * coefficients_) {
  std::size_t coefficient = 0;
  for (const Expr input : tape.inputs) {
    inputs_.push_back(is_coefficient(input) ? std::pair(role::parameter, coefficient++)
                                            : std::pair<Roles, std::size_t>(input.roles(), input.index()));
  }
  for (const Expr input : of_coefficients.inputs) coefficient_inputs_.emplace_back(input.roles(), input.index());
}

void Scalars::load(const ParameterValues& parameters, std::size_t member) {
  for (std::size_t i = 0; i < coefficient_inputs_.size(); ++i) {
    const auto [role, index] = coefficient_inputs_[i];
    if (role == role::parameter) *coefficient_evaluator_.input(i) = parameters.of(index, member);
  }
  computed_ = 0;
}

void Scalars::run(const double* memory, CallTimes times) {
  const double* coefficients = coefficients_ == 0 ? remembered_.data() : coefficients_for(times.tau);
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    const auto [role, index] = inputs_[i];
    if (role == role::parameter) *evaluator_.input(i) = coefficients[index];
    if (role == role::tally) *evaluator_.input(i) = memory[index];
    if (role == role::time) *evaluator_.input(i) = times.t;
  }
  evaluator_.run();
}

const double* Scalars::coefficients_for(double tau) {
  for (std::size_t k = 0; k < std::min(computed_, kRemembered); ++k) {
    if (durations_[k] == tau) return &remembered_[k * coefficients_];
  }
  for (std::size_t i = 0; i < coefficient_inputs_.size(); ++i) {
    if (coefficient_inputs_[i].first == role::duration) *coefficient_evaluator_.input(i) = tau;
  }
  coefficient_evaluator_.run();
  const std::size_t k = computed_++ % kRemembered;
  double* coefficients = &remembered_[k * coefficients_];
  for (std::size_t i = 0; i < coefficients_; ++i) coefficients[i] = *coefficient_evaluator_.output(i);
  durations_[k] = tau;
  return coefficients;
}

}  // namespace contact
