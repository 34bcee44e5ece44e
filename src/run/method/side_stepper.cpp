#include "run/method/side_stepper.hpp"

#include <algorithm>
#include <utility>

#include "run/host/floating_point.hpp"
#include "run/method/diagnosis.hpp"

namespace contact {

void throw_failure(const Plan& plan, const Stepper& stepper, const ParameterValues& parameters, double t, double h) {
  const DefaultFloatingPoint environment;
  Diagnosis diagnosis(plan);
  const contact_status status = diagnosis.examine(stepper.state(), parameters.shared, t, h, stepper.fault(0));
  throw Error(status, "{}", diagnosis.message());
}

SideStepper::SideStepper(std::shared_ptr<const Method> method, const ParameterValues& parameters)
    : method_(std::move(method)), parameters_(&parameters) {
  steppers_.emplace_back(method_->scalar_kernel());
}

void SideStepper::forget_parameters() {
  for (Stepper& stepper : steppers_) stepper.forget_parameters();
}

const double* SideStepper::attempt(const double* record, double t, double h, std::size_t habit) {
  while (steppers_.size() <= habit) steppers_.emplace_back(method_->scalar_kernel());
  Stepper& stepper = steppers_[last_ = habit];
  t_ = t;
  h_ = h;
  if (record != stepper.state()) std::copy_n(record, method_->plan().record_size(), stepper.state());
  stepper.prepare(h, *parameters_, 1, [t](std::size_t /*step*/) { return t; });
  stepper.run();
  return stepper.completed(0) == 1 ? stepper.state() : nullptr;
}

const double* SideStepper::step(const double* record, double t, double h) {
  const double* next = attempt(record, t, h);
  if (next == nullptr) fail();
  return next;
}

}  // namespace contact
