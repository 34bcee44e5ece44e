#include "run/integrator.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "run/diagnosis.hpp"
#include "run/floating_point.hpp"

namespace contact {

Integrator::Integrator(const Hamiltonian& hamiltonian, std::string_view options)
    : method_(std::make_shared<Method>(hamiltonian, options)),
      parameters_(method_->plan().graph()),
      stepper_(method_->scalar_kernel()) {}

void Integrator::set_parameter(std::string_view name, double value) {
  parameters_.set(name, &value, 1);
  stepper_.forget_parameters();
}

void Integrator::set_state(double t, const double* z, std::int64_t length) {
  check_states(method_->plan().graph().dimension(), t, z, length);
  start_record(method_->plan(), z, stepper_.state());
  clock_.emplace(t);
}

void Integrator::step(double h, std::int64_t steps) {
  require_state();
  Clock clock = clock_->for_steps(h, steps);
  parameters_.require_all();
  for (auto left = static_cast<std::size_t>(steps); left > 0;) {
    const std::size_t batch = std::min(left, stepper_.max_steps());
    stepper_.prepare(h, parameters_.values(), batch, [&](std::size_t k) { return clock.after(k); });
    stepper_.run();
    const std::size_t completed = stepper_.completed(0);
    clock.advance(completed);
    if (completed > 0) clock_ = clock;
    if (completed < batch) {
      const DefaultFloatingPoint environment;
      Diagnosis diagnosis(method_->plan());
      const contact_status status =
          diagnosis.examine(stepper_.state(), parameters_.values().shared, clock.now(), h, stepper_.fault(0));
      throw Error(status, "{}", diagnosis.message());
    }
    left -= batch;
  }
}

double Integrator::get_state(double* z, std::int64_t length) const {
  check_length(method_->plan().graph().dimension(), length);
  require_state();
  std::copy_n(stepper_.state(), length, z);
  return clock_->now();
}

Conformal Integrator::conformal() const {
  require_state();
  return conformal_of(method_->plan(), stepper_.state());
}

std::string Integrator::describe() const {
  return contact::describe(method_->plan()) + parameters_.describe() + stepper_.kernel().describe();
}

void Integrator::require_state() const {
  if (!clock_) {
    throw Error(CONTACT_ERROR_NO_STATE, "the integrator has no state yet; call contact_integrator_set_state");
  }
}

}  // namespace contact
