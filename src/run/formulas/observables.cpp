#include "run/formulas/observables.hpp"

#include <algorithm>
#include <utility>

#include "symbolic/spline.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// Makes each table give NaN outside its range.
Vector within_tables(Vector formulas) {
  for (Expr& formula : formulas) {
    if (formula.graph().vocabulary().tables.empty()) break;
    formula = rewrite(formula, [](Expr e) {
      if (!is_spline(e) || key_of(e[1]).reading != Spline::Reading::value) return e;
      return key_of(e[1]).spline->at(e[0], Spline::Reading::value_within);
    });
  }
  return formulas;
}

}  // namespace

Observables::Observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Plan& plan)
    : scope(formulas, hamiltonian, plan), values(scope.bind(within_tables(scope.roots()))) {}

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
