// Single steps from any record, beside a run and with no effect on it.
#pragma once

#include <memory>

#include "backend/stepper.hpp"
#include "run/method.hpp"

namespace contact {

// The error of a step that has failed on a scalar stepper, which still stands at the start of that step.
[[noreturn]] void throw_failure(const Plan& plan, const Stepper& stepper, const ParameterValues& parameters, double t,
                                double h);

class SideStepper {
 public:
  // The parameters must outlive it.
  SideStepper(std::shared_ptr<const Method> method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters() { stepper_.forget_parameters(); }

  // The record after a step of size h from the time t, or null if the step fails. It lasts until the next step.
  const double* attempt(const double* record, double t, double h);

  // Throws the error of the attempt that has just failed.
  [[noreturn]] void fail() const { throw_failure(method_->plan(), stepper_, *parameters_, t_, h_); }

  // Whether that was a callback's doing, or a lack of memory, which another step size does not mend.
  bool was_refused() const;

  // An attempt that must succeed.
  const double* step(const double* record, double t, double h);

 private:
  std::shared_ptr<const Method> method_;
  const ParameterValues* parameters_;
  Stepper stepper_;
  double t_ = 0;
  double h_ = 0;
};

}  // namespace contact
