#include "run/formulas/scope.hpp"

#include <algorithm>
#include <utility>

#include "error/error.hpp"
#include "formula/advice.hpp"
#include "formula/formula.hpp"
#include "plan/compose/step.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

using From = BoundTape::Input::From;

std::size_t parameter_among(const Graph& names, const std::string& name) {
  const auto found = names.parameter_indices().find(name);
  if (found != names.parameter_indices().end()) return found->second;
  const std::string advice = advice_on_parameter(name, names);
  throw Error(CONTACT_ERROR_PARAMETER,
              "\"{}\" is neither a variable, a parameter of the Hamiltonian, H nor log_conformal{}", excerpt(name),
              advice.empty() ? "" : "; " + advice);
}

Expr sum_of_formulas(const Hamiltonian& hamiltonian, Graph& graph, Loops* loops) {
  Vector terms;
  for (const Hamiltonian::Part& part : hamiltonian.parts()) {
    if (part.callback) continue;
    terms.push_back(parse_term(graph, part.term(), loops));
  }
  return sum(graph, terms);
}

// What x', u' and p' stand for (geometry/jet.hpp). They are worked out when a formula first asks for one.
RateOf rates_of(const Hamiltonian& hamiltonian, Graph& graph) {
  return [&hamiltonian, &graph, velocities = Vector(), others = Vector()](std::size_t place) mutable {
    const std::size_t n = graph.dimension();
    if (place < n && velocities.empty()) {
      const Jet z = coordinates(graph);
      velocities = gradient(hamiltonian.value(z, Reading::moving), z.p);
    } else if (place >= n && others.empty()) {
      const Jet z = coordinates(graph);
      const Expr h = hamiltonian.value(z);
      const Vector slopes = gradient(h, as_state(z));
      others.push_back(dot(z.p, slice(slopes, n + 1, n)) - h);
      for (std::size_t i = 0; i < n; ++i) others.push_back(-slopes[i] - z.p[i] * slopes[n]);
    }
    return place < n ? velocities[place] : others[place - n];
  };
}

Vector parse_observables(std::string_view formulas, const Hamiltonian& hamiltonian, const Graph& names, Graph& graph,
                         Loops* loops) {
  Vector roots = parse_formulas(graph, formulas, {loops, nullptr, rates_of(hamiltonian, graph)});
  const auto is_meant = [&](const std::string& name) {
    return graph.parameter_indices().count(name) != 0 && names.parameter_indices().count(name) == 0;
  };
  if (is_meant("H")) {
    const Expr h =
        loops != nullptr ? sum_of_formulas(hamiltonian, graph, loops) : hamiltonian.value(coordinates(graph));
    roots = substitute(roots, {graph.parameter("H")}, {h});
  }
  if (is_meant("log_conformal")) {
    roots = substitute(roots, {graph.parameter("log_conformal")}, {graph.symbol(role::tally)});
  }
  return roots;
}  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the analyser loses track of the std::function in the context

}  // namespace

Scope::Scope(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Plan& plan)
    : state_size_(plan.state_size()) {
  if (keeps_loops(plan.strategy)) {
    try {
      Loops loops(hamiltonian.vocabulary());
      read(formulas, hamiltonian, plan.graph(), &loops);
      sums_.graph = loops.shared_graph();
      staged_sums_.emplace(sums_);
      return;
    } catch (const Error& error) {
      if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
      sums_ = {};
      sources_ = {};
    }
  }
  graph_ = std::make_unique<Graph>(hamiltonian.vocabulary());
  read(formulas, hamiltonian, plan.graph(), nullptr);
  procedures_ = stage_procedures(*graph_);
}

void Scope::read(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Graph& names,
                 Loops* loops) {
  Graph& graph = loops != nullptr ? loops->graph() : *graph_;
  roots_ = formulas ? parse_observables(*formulas, hamiltonian, names, graph, loops)
                    : Vector{sum_of_formulas(hamiltonian, graph, loops)};
  const auto source_of = [&](Expr symbol) -> BoundTape::Input {
    switch (symbol.roles()) {
      case role::time: return {From::time, 0};
      case role::tally: return {From::conformal, 0};
      case role::parameter: return source_of_name(graph.parameters()[symbol.index()], names);
      default:
        if (loops != nullptr && Loops::is_sum(symbol)) return {From::sum, add_sum(symbol, names, *loops)};
        return {From::place, loops != nullptr ? loops->place_of(symbol) : place_of(symbol)};
    }
  };
  for (const Expr symbol : symbols_in(roots_, role::any)) {
    roles_ |= symbol.roles();
    sources_.emplace(symbol, source_of(symbol));
  }
}

// A parameter of H comes before a tracked value of the same name.
BoundTape::Input Scope::source_of_name(const std::string& name, const Graph& names) {
  const std::size_t bracket = name.find('[');
  const std::string array = name.substr(0, bracket);
  const bool is_tracked = bracket != std::string::npos && (array == "jacobian" || array == "lyapunov");
  if (!is_tracked || names.parameter_indices().count(name) != 0) return {From::parameter, parameter_among(names, name)};
  const std::size_t k = std::stoull(name.substr(bracket + 1));
  std::size_t& highest = array == "jacobian" ? highest_of_jacobian_ : highest_of_lyapunov_;
  highest = std::max(highest, k);
  return {From::tracked, k - 1};
}

std::size_t Scope::add_sum(Expr symbol, const Graph& names, Loops& loops) {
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

BoundTape Scope::bind(const Vector& expressions, const Nest* nest) const {
  const auto source_in_nest = [&](Expr symbol) -> BoundTape::Input {
    for (std::size_t i = 0; i < nest->elements.size(); ++i) {
      if (nest->elements[i].symbol == symbol) return {From::element, i};
    }
    if (symbol.roles() == role::time) return {From::time, 0};
    return {From::parameter, sums_.parameters.at(symbol)};
  };
  BoundTape bound{lower(expressions), {}};
  for (const Expr symbol : bound.tape.inputs) {
    bound.inputs.push_back(nest == nullptr ? sources_.at(symbol) : source_in_nest(symbol));
  }
  return bound;
}

ScopeEvaluator::ScopeEvaluator(const Scope& scope) : scope_(&scope) {
  if (scope.staged_sums_) summer_.emplace(*scope.staged_sums_);
  if (!scope.procedures_.empty()) sites_ = std::make_unique<Sites>(scope.procedures_, 1, nullptr);
}

void ScopeEvaluator::load(const ParameterValues& parameters, std::size_t member) {
  parameters_ = &parameters;
  member_ = member;
  if (summer_) summer_->load(parameters, member);
}

void ScopeEvaluator::run(const BoundTape& bound, ScalarEvaluator<double>& evaluator, Point point, const Term& term) {
  const double* tallies = point.record + scope_->state_size_;
  for (std::size_t i = 0; i < bound.inputs.size(); ++i) {
    const auto [from, index] = bound.inputs[i];
    double& input = *evaluator.input(i);
    switch (from) {
      case From::time: input = point.t; break;
      case From::conformal: input = log_factor_of(tallies); break;
      case From::place: input = point.record[index]; break;
      case From::parameter: input = parameters_->of(index, member_); break;
      case From::sum: input = summer_->value(index, point.record, point.t); break;
      case From::element: input = element(term, index, point.record); break;
      case From::tracked: input = point.tracked[index]; break;
    }
  }
  static constexpr double kNoSteps = 0;
  if (sites_) sites_->begin(1, &kNoSteps);
  evaluator.run(sites_ ? sites_->table() : nullptr);
  if (sites_ && sites_->fault(0).status != CONTACT_OK) {
    const Fault fault = sites_->fault(0);
    throw Error(fault.status, "H has no value at t = {}: {}", point.t, fault.procedure->explain(fault.status));
  }
}

double ScopeEvaluator::element(const Term& term, std::size_t index, const double* record) const {
  const Element& of_nest = term.nest->elements[index];
  const std::size_t place = term.place_of(index);
  if (of_nest.of == Element::Of::state) return record[place];
  if (of_nest.of == Element::Of::index) return static_cast<double>(static_cast<std::ptrdiff_t>(place));
  return parameters_->of(scope_->sums_.arrays[of_nest.array][place], member_);
}

}  // namespace contact
