#include "run/observables.hpp"

#include <algorithm>
#include <utility>

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "plan/step.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

bool reads(const Tape& tape, Roles roles) {
  return std::any_of(tape.inputs.begin(), tape.inputs.end(), [roles](Expr e) { return e.depends_on(roles); });
}

Expr meaning_of(const std::string& name, const Hamiltonian& hamiltonian, Graph& graph) {
  if (name == "H") return hamiltonian.value(coordinates(graph));
  if (name == "log_conformal") return graph.symbol(role::tally);
  const std::string advice = advice_on_parameter(name, graph.dimension());
  throw Error(CONTACT_ERROR_PARAMETER,
              "\"{}\" is neither a variable, a parameter of the Hamiltonian, H nor log_conformal{}", excerpt(name),
              advice.empty() ? "" : "; " + advice);
}

}  // namespace

Observables::Observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Graph& planned)
    : graph_(planned.dimension()) {
  for (const std::string& name : planned.parameters()) graph_.parameter(name);
  const Vector given = parse_formulas(graph_, formulas);
  const std::vector<std::string> names = graph_.parameters();
  Vector symbols;
  Vector meanings;
  for (std::size_t i = planned.parameters().size(); i < names.size(); ++i) {
    symbols.push_back(graph_.symbol(role::parameter, i));
    meanings.push_back(meaning_of(names[i], hamiltonian, graph_));
  }
  tape_ = lower(substitute(given, symbols, meanings));
  procedures_ = stage_procedures(graph_);
}

bool Observables::feel_poles() const { return reads(tape_, role::momentum | role::tally); }

bool Observables::use_parameters() const { return reads(tape_, role::parameter); }

Observer::Observer(std::shared_ptr<const Observables> observables, std::size_t state_size)
    : observables_(std::move(observables)), state_size_(state_size) {
  if (!observables_) return;
  evaluator_.emplace(observables_->tape_);
  if (!observables_->procedures_.empty()) sites_ = std::make_unique<Sites>(observables_->procedures_, 1, nullptr);
}

void Observer::operator()(double t, const double* record, const ParameterValues& parameters, std::size_t member,
                          double* values) {
  if (!observables_) {
    std::copy_n(record, state_size_, values);
    return;
  }
  const Vector& inputs = observables_->tape_.inputs;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    double& input = *evaluator_->input(i);
    switch (inputs[i].roles()) {
      case role::time: input = t; break;
      case role::parameter: input = parameters.of(inputs[i].index(), member); break;
      case role::tally: input = record[state_size_ + kLogFactor] + record[state_size_ + kLogFactorRest]; break;
      default: input = record[place_of(inputs[i])];
    }
  }
  static constexpr double kNoSteps = 0;
  if (sites_) sites_->begin(1, &kNoSteps);
  evaluator_->run(sites_ ? sites_->table() : nullptr);
  if (sites_ && sites_->fault(0).status != CONTACT_OK) {
    const Fault fault = sites_->fault(0);
    throw Error(fault.status, "H has no value at t = {}: {}", t, fault.procedure->explain(fault.status));
  }
  for (std::size_t i = 0; i < size(); ++i) values[i] = *evaluator_->output(i);
}

}  // namespace contact
