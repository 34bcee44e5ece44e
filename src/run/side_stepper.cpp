#include "run/side_stepper.hpp"

#include <algorithm>
#include <utility>

#include "run/diagnosis.hpp"
#include "run/floating_point.hpp"

namespace contact {

void throw_failure(const Plan& plan, const Stepper& stepper, const ParameterValues& parameters, double t, double h) {
  const DefaultFloatingPoint environment;
  Diagnosis diagnosis(plan);
  const contact_status status = diagnosis.examine(stepper.state(), parameters.shared, t, h, stepper.fault(0));
  throw Error(status, "{}", diagnosis.message());
}

SideStepper::SideStepper(std::shared_ptr<const Method> method, const ParameterValues& parameters)
    : method_(std::move(method)), parameters_(&parameters), stepper_(method_->scalar_kernel()) {}

const double* SideStepper::attempt(const double* record, double t, double h) {
  t_ = t;
  h_ = h;
  if (record != stepper_.state()) std::copy_n(record, method_->plan().record_size(), stepper_.state());
  stepper_.prepare(h, *parameters_, 1, [t](std::size_t /*step*/) { return t; });
  stepper_.run();
  return stepper_.completed(0) == 1 ? stepper_.state() : nullptr;
}

bool SideStepper::was_refused() const {
  const contact_status status = stepper_.fault(0).status;
  return status < 0 || status == CONTACT_ERROR_CALLBACK || status == CONTACT_ERROR_MEMORY;
}

const double* SideStepper::step(const double* record, double t, double h) {
  const double* next = attempt(record, t, h);
  if (next == nullptr) fail();
  return next;
}

}  // namespace contact
