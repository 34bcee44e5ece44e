// Takes single steps from a copy of any record. They have no effect on the run.
#pragma once

#include <deque>
#include <memory>

#include "backend/stepper.hpp"
#include "run/method/method.hpp"

namespace contact {

// Throws the error for a step that has failed. The stepper has one lane, which still holds the start of that step.
[[noreturn]] void throw_failure(const Plan& plan, const Stepper& stepper, const ParameterValues& parameters, double t,
                                double h);

// Whether a failure was a callback's doing, or a lack of memory, which another step size does not mend.
inline bool is_refusal(contact_status status) {
  return status < 0 || status == CONTACT_ERROR_CALLBACK || status == CONTACT_ERROR_MEMORY;
}

class SideStepper {
 public:
  // The parameters must outlive it.
  SideStepper(std::shared_ptr<const Method> method, const ParameterValues& parameters);

  const std::shared_ptr<const Method>& method() const { return method_; }

  // Call this after a parameter has changed.
  void forget_parameters();

  // The record after a step of size h from the time t, or null if the step fails. It lasts until the next step.
  // A caller that returns to a few sizes again and again gives each a small number, its habit, so that the coefficients
  // for that size are kept.
  const double* attempt(const double* record, double t, double h, std::size_t habit = 0);

  // Throws the error of the attempt that has just failed.
  [[noreturn]] void fail() const { throw_failure(method_->plan(), steppers_[last_], *parameters_, t_, h_); }

  bool was_refused() const { return is_refusal(steppers_[last_].fault(0).status); }

  // Does the same as attempt(), but throws if the step fails.
  const double* step(const double* record, double t, double h);

 private:
  std::shared_ptr<const Method> method_;
  const ParameterValues* parameters_;
  std::deque<Stepper> steppers_;  // one for each habit
  std::size_t last_ = 0;
  double t_ = 0;
  double h_ = 0;
};

}  // namespace contact
