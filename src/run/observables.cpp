#include "run/observables.hpp"

#include <algorithm>
#include <utility>

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "plan/step.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

std::size_t parameter_among(const Graph& names, const std::string& name) {
  const auto found = names.parameter_indices().find(name);
  if (found != names.parameter_indices().end()) return found->second;
  const std::string advice = advice_on_parameter(name, names.dimension());
  throw Error(CONTACT_ERROR_PARAMETER,
              "\"{}\" is neither a variable, a parameter of the Hamiltonian, H nor log_conformal{}", excerpt(name),
              advice.empty() ? "" : "; " + advice);
}

Expr value_of(const Hamiltonian& hamiltonian, Graph& graph, Loops* loops) {
  if (loops == nullptr) return hamiltonian.value(coordinates(graph));
  Vector terms;
  for (const Hamiltonian::Part& part : hamiltonian.parts()) terms.push_back(parse_formula(*loops, part.formula));
  return sum(graph, terms);
}

}  // namespace

Observables::Observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Plan& plan) {
  if (plan.loops) {
    try {
      Loops loops(hamiltonian.dimension());
      read(formulas, hamiltonian, plan.graph(), &loops);
      sums_.graph = loops.shared_graph();
      staged_sums_.emplace(sums_);
      return;
    } catch (const Error& error) {
      if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
      sums_ = {};
      inputs_.clear();
    }
  }
  graph_ = std::make_unique<Graph>(hamiltonian.dimension());
  read(formulas, hamiltonian, plan.graph(), nullptr);
  procedures_ = stage_procedures(*graph_);
}

void Observables::read(std::string_view formulas, const Hamiltonian& hamiltonian, const Graph& names, Loops* loops) {
  Graph& graph = loops != nullptr ? loops->graph() : *graph_;
  Vector roots = loops != nullptr ? parse_formulas(*loops, formulas) : parse_formulas(graph, formulas);
  for (const std::string name : {"H", "log_conformal"}) {
    if (graph.parameter_indices().count(name) == 0 || names.parameter_indices().count(name) != 0) continue;
    roots = substitute(roots, {graph.parameter(name)},
                       {name == "H" ? value_of(hamiltonian, graph, loops) : graph.symbol(role::tally)});
  }
  tape_ = lower(roots);
  for (const Expr symbol : tape_.inputs) {
    roles_ |= symbol.roles();
    switch (symbol.roles()) {
      case role::time: inputs_.push_back({Input::From::time, 0}); break;
      case role::tally: inputs_.push_back({Input::From::conformal, 0}); break;
      case role::parameter:
        inputs_.push_back({Input::From::parameter, parameter_among(names, graph.parameters()[symbol.index()])});
        break;
      default:
        if (loops != nullptr && Loops::is_sum(symbol)) {
          inputs_.push_back({Input::From::sum, add_sum(symbol, names, *loops)});
        } else {
          inputs_.push_back({Input::From::place, loops != nullptr ? loops->place_of(symbol) : place_of(symbol)});
        }
    }
  }
}

std::size_t Observables::add_sum(Expr symbol, const Graph& names, Loops& loops) {
  const auto parameter_index = [&names](const std::string& name) {
    if ((name == "H" || name == "log_conformal") && names.parameter_indices().count(name) == 0) {
      throw Error(CONTACT_ERROR_UNSUPPORTED, "{} stands in a sum", name);
    }
    return parameter_among(names, name);
  };
  Sum whole;
  for (const Loops::Term& term : loops.terms_of(symbol)) {
    roles_ |= term.body.roles();
    whole.nests.push_back(loops.lay_out(term, parameter_index, sums_));
  }
  sums_.all.push_back(std::move(whole));
  return sums_.all.size() - 1;
}

Observer::Observer(std::shared_ptr<const Observables> observables, std::size_t state_size)
    : observables_(std::move(observables)), state_size_(state_size) {
  if (!observables_) return;
  evaluator_.emplace(observables_->tape_);
  if (observables_->staged_sums_) summer_.emplace(*observables_->staged_sums_);
  if (!observables_->procedures_.empty()) sites_ = std::make_unique<Sites>(observables_->procedures_, 1, nullptr);
}

void Observer::operator()(double t, const double* record, const ParameterValues& parameters, std::size_t member,
                          double* values) {
  if (!observables_) {
    std::copy_n(record, state_size_, values);
    return;
  }
  if (summer_) summer_->load(parameters, member);
  using From = Observables::Input::From;
  for (std::size_t i = 0; i < observables_->inputs_.size(); ++i) {
    const auto [from, index] = observables_->inputs_[i];
    double& input = *evaluator_->input(i);
    switch (from) {
      case From::time: input = t; break;
      case From::conformal: input = record[state_size_ + kLogFactor] + record[state_size_ + kLogFactorRest]; break;
      case From::place: input = record[index]; break;
      case From::parameter: input = parameters.of(index, member); break;
      case From::sum: input = summer_->value(index, record, t); break;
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
