#include "run/formulas/switches.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "error/error.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/narrow_features.hpp"
#include "symbolic/print.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

bool is_jump(Expr e) {
  return e.op() == Op::elementary && e.depends_on(role::state) &&
         rules_of(e.function()).features[0].kind == NarrowFeature::Kind::jump;
}

// Whether it is plain from the formula that the term is continuous where the argument of jumps[i] is zero, as
// heaviside(x)·x² is. That is so if, with a zero in place of the argument, the value of the function makes no
// difference. The other functions that jump get arbitrary values.
bool is_plainly_continuous(Expr term, const Vector& jumps, std::size_t i) {
  constexpr std::size_t kMostJumps = 16;
  if (jumps.size() > kMostJumps) return false;
  Graph& graph = term.graph();
  Expr argument = jumps[i][0];
  if (argument.op() == Op::mul && argument[0].is_constant()) argument = argument[1];
  Vector values;
  for (std::size_t k = 0; k < jumps.size(); ++k)
    values.push_back(graph.constant(std::cbrt(2.5 + static_cast<double>(k))));
  values.push_back(graph.constant(0));
  const Expr one_side = substitute({term}, joined(jumps, {argument}), values).front();
  values[i] = graph.constant(std::cbrt(0.3));
  const Vector nodes = nodes_below({one_side});
  return one_side == substitute({term}, joined(jumps, {argument}), values).front() &&
         std::all_of(nodes.begin(), nodes.end(), [](Expr e) { return !e.is_constant() || std::isfinite(e.value()); });
}

// The arguments at whose zeros the expression may jump as a function of the state.
std::set<Expr> arguments_of_jumps(Expr root) {
  std::set<Expr> found;
  for (const Expr term : flatten(root, Op::add)) {
    Vector jumps = nodes_below({term}, [](Expr e) { return !e.depends_on(role::state); });
    jumps.erase(std::remove_if(jumps.begin(), jumps.end(), std::not_fn(is_jump)), jumps.end());
    for (std::size_t i = 0; i < jumps.size(); ++i) {
      if (jumps[i][0].depends_on(role::state) && !is_plainly_continuous(term, jumps, i)) found.insert(jumps[i][0]);
    }
  }
  return found;
}

bool has_switch(const Vector& roots) {
  const Vector nodes = nodes_below(roots);
  const auto is_suspect = [](Expr e) {
    return is_function_with(&FunctionRules::is_rough, e) || (e.op() == Op::pow && !is_whole(as_power(e).second)) ||
           (e.op() == Op::pow && !e[1].is_constant());
  };
  if (std::none_of(nodes.begin(), nodes.end(), is_suspect)) return false;
  const std::vector<FeatureInFormula> functions = narrow_features_in(roots);
  return std::any_of(nodes.begin(), nodes.end(), is_spline) ||
         std::any_of(functions.begin(), functions.end(),
                     [](const auto& f) { return NarrowFeature::is_switch(f.kind); });
}

// Most Hamiltonians have no switch, and the plan shows that without their being read again.
bool may_switch(const Plan& plan) {
  Vector terms;
  for (const Piece& piece : plan.pieces) {
    if (piece.hamiltonian) terms.push_back(*piece.hamiltonian);
  }
  if (has_switch(terms)) return true;
  if (!plan.loops) return false;
  Vector bodies;
  for (const LoopRoutine& routine : plan.loops->routines) {
    visit_statements(routine, [&bodies](const Statement& statement, const Solve* /*within*/) {
      if (const auto* pass = std::get_if<Pass>(&statement)) bodies = joined(std::move(bodies), pass->outputs());
    });
  }
  return has_switch(bodies);
}

bool has_callbacks(const Hamiltonian& hamiltonian) {
  const std::vector<Hamiltonian::Part>& parts = hamiltonian.parts();
  return std::any_of(parts.begin(), parts.end(), [](const Hamiltonian::Part& part) { return part.callback; });
}

// Whether a formula can ask for all of H by that name.
bool knows_all_of(const Hamiltonian& hamiltonian, const Plan& plan) {
  const std::vector<Hamiltonian::Part>& parts = hamiltonian.parts();
  return plan.graph().parameter_indices().count("H") == 0 &&
         std::none_of(parts.begin(), parts.end(), [](const Hamiltonian::Part& part) { return part.is_method(); });
}

// A scope that is given no formula leaves the callbacks out of H.
std::optional<std::string_view> formula_for(const Hamiltonian& hamiltonian, const Plan& plan) {
  if (has_callbacks(hamiltonian) && knows_all_of(hamiltonian, plan)) return "H";
  return std::nullopt;
}

}  // namespace

std::shared_ptr<const Switches> Switches::of(const Hamiltonian& hamiltonian, const Plan& plan) {
  if (!may_switch(plan)) return nullptr;
  auto switches = std::make_shared<Switches>(hamiltonian, plan);
  return switches->count() > 0 ? switches : nullptr;
}

Switches::Switches(const Hamiltonian& hamiltonian, const Plan& plan)
    : scope_(formula_for(hamiltonian, plan), hamiltonian, plan), gradients_(scope_) {
  add_group(scope_.roots().front(), nullptr);
  for (const Sum& sum : scope_.sums().all) {
    for (const Nest& nest : sum.nests) add_group(nest.body, &nest);
  }
  if (count_ > 0 && (!has_callbacks(hamiltonian) || knows_all_of(hamiltonian, plan))) {
    hamiltonian_ = gradients_.add(scope_.roots().front(), nullptr, false);
  } else if (may_jump_) {
    throw Error(CONTACT_ERROR_UNSUPPORTED,
                "H may jump as a function of the state, and a run can be checked there only if all of H is known; give "
                "the callbacks as functions and not as methods, and call no parameter H");
  }
}

void Switches::add_group(Expr root, const Nest* nest) {
  Group group{nest, {}, {}};
  Vector expressions;
  std::set<std::pair<Expr, const Spline*>> known;
  const std::set<Expr> jumps = arguments_of_jumps(root);
  const auto add = [&](Expr e, const Spline* table) {
    if (!known.emplace(e, table).second) return;
    const Argument& added = group.arguments.emplace_back(
        Argument{e, table, table == nullptr && jumps.count(e) != 0, gradients_.add(e, nest, true)});
    expressions.push_back(e);
    count_ += nest == nullptr ? 1 : nest->terms;
    may_jump_ = may_jump_ || added.may_jump;
    has_tables_ = has_tables_ || table != nullptr;
    has_any_of_time_ = has_any_of_time_ || !added.is_of_state();
    if (table != nullptr && (added.is_of_state() || polynomial_degree(e, role::time) > 1)) are_tables_clocked_ = false;
  };
  for (const FeatureInFormula& function : narrow_features_in({root})) {
    if (function.kind == NarrowFeature::Kind::kink || function.kind == NarrowFeature::Kind::jump) {
      add(function.argument, nullptr);
    }
  }
  // The argument of a table must be in its range even if it never changes.
  for (const Expr e : nodes_below({root})) {
    if (is_spline(e)) add(e[0], key_of(e[1]).spline);
  }
  if (expressions.empty()) return;
  group.values = scope_.bind(expressions, nest);
  groups_.push_back(std::move(group));
}

std::string Switches::text_of(const Argument& argument) const {
  const bool is_named = !scope_.has_loops() || !argument.expression.depends_on(role::state);
  return is_named ? fmt::format("\"{}\"", to_text(argument.expression)) : "an expression in a sum";
}

std::string Switches::describe(bool has_tolerance) const {
  constexpr std::size_t kMostShown = 3;
  std::vector<std::string> places;
  const auto add = [&places](const std::string& place) {
    if (std::find(places.begin(), places.end(), place) != places.end() || places.size() > kMostShown) return;
    places.push_back(places.size() < kMostShown ? place : "elsewhere");
  };
  for (const Group& group : groups_) {
    for (const Argument& argument : group.arguments) {
      if (!argument.expression.depends_on(role::state | role::time)) continue;
      add(argument.table != nullptr ? fmt::format("at the knots of {}", argument.table->name())
                                    : fmt::format("where {} is zero", text_of(argument)));
    }
  }
  std::string text;
  for (const auto& [name, table] : scope_.roots().front().graph().vocabulary().tables) {
    text += fmt::format("table: {}, a cubic spline through {} points from {} to {}\n", name, table->knots().size(),
                        table->knots().front(), table->knots().back());
  }
  if (places.empty()) return text;
  return text + fmt::format("kinks: {}; {}\n", fmt::join(places, ", "),
                            has_tolerance ? "a step ends on each, so the run keeps its accuracy"
                                          : "with a fixed step the order is lost there, which a tolerance avoids");
}

}  // namespace contact
