#include "run/formulas/observables.hpp"

#include <algorithm>
#include <utility>

namespace contact {

Observer::Observer(std::shared_ptr<const Observables> observables, std::size_t state_size)
    : observables_(std::move(observables)), state_size_(state_size) {
  if (!observables_) return;
  scope_.emplace(observables_->scope);
  evaluator_.emplace(observables_->values.tape);
}

void Observer::operator()(double t, const double* record, const ParameterValues& parameters, std::size_t member,
                          double* values, const double* tracked) {
  if (!observables_) {
    std::copy_n(record, state_size_, values);
    return;
  }
  scope_->load(parameters, member);
  scope_->run(observables_->values, *evaluator_, {t, record, tracked});
  for (std::size_t i = 0; i < size(); ++i) values[i] = *evaluator_->output(i);
}

}  // namespace contact
