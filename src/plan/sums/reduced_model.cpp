#include "plan/sums/reduced_model.hpp"

#include <algorithm>
#include <map>

#include "formula/formula.hpp"
#include "plan/split/family_pieces.hpp"
#include "plan/split/lifted_pieces.hpp"
#include "plan/sums/looped_flows.hpp"
#include "plan/sums/looped_lifts.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

constexpr Roles kCoordinates = role::position | role::action | role::momentum;

// The parts of a function of p that have a degree, or else the whole.
std::vector<Polynomial> by_degree(Graph& graph, const Polynomial& kinetic) {
  const auto parts = homogeneous_parts(graph, kinetic);
  if (!parts) return {kinetic};
  std::vector<Polynomial> all;
  for (const auto& part : *parts) all.push_back(part.second);
  return all;
}

bool is_mixed(Expr symbol) {
  const Roles roles = symbol.roles() & kCoordinates;
  return (roles & (roles - 1)) != 0;
}

bool uses(Expr e, Expr symbol) {
  const Vector used = symbols_in({e}, symbol.roles());
  return std::binary_search(used.begin(), used.end(), symbol);
}

}  // namespace

bool has_long_sums(TermText formula, const SharedVocabulary& vocabulary) {
  if (!vocabulary->model && formula.text.find(':') == std::string_view::npos) return false;
  try {
    Loops loops(vocabulary);
    Sums sums;
    double operations = 0;
    for (const Expr sum : Loops::sums_in({parse_term(loops.graph(), formula, &loops)})) {
      for (const Loops::Term& term : loops.terms_of(sum)) {
        operations += operations_of(loops.lay_out(
            term, [](const std::string& /*name*/) { return 0; }, sums));
      }
    }
    return operations >= kLeastLoopedOperations;
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
    return false;
  }
}

ReducedModel::ReducedModel(const std::vector<Formula>& formulas, const SharedVocabulary& vocabulary)
    : loops_(vocabulary), names_(std::make_shared<Graph>(vocabulary)) {
  atoms_.n = vocabulary->n;
  atoms_.sums.graph = loops_.shared_graph();
  Vector parsed;
  for (const Formula& formula : formulas) parsed.push_back(parse_term(loops_.graph(), formula.text, &loops_));
  Graph& graph = loops_.graph();
  for (std::size_t i = 0; i < graph.parameters().size(); ++i) {
    if (!graph.is_label(i)) names_->parameter(graph.parameters()[i]);
  }

  for (const Expr coordinate : symbols_in(parsed, role::position | role::momentum)) {
    drafts_.push_back({coordinate.roles(), coordinate, loops_.text_of(coordinate), {}, std::nullopt});
  }
  for (std::size_t i = 0; i < parsed.size(); ++i) {
    const Vector sums = Loops::sums_in({parsed[i]});
    Vector in_atoms;
    for (const Expr sum : sums) {
      Vector parts;
      for (const Loops::Term& term : loops_.terms_of(sum)) {
        parts.push_back(formulas[i].is_lifted ? atom_of(term) : parted(term));
      }
      in_atoms.push_back(contact::sum(graph, parts));
    }
    parsed[i] = substitute({parsed[i]}, sums, in_atoms).front();
  }
  make_graph(parsed);
}

// The sum of a term as a sum of atoms, each with a factor in u. As far as it can, it makes atoms that are functions of
// x alone or of p alone, and those of p homogeneous.
Expr ReducedModel::parted(const Loops::Term& term) {
  Graph& graph = loops_.graph();
  std::map<std::pair<Roles, Monomial>, Polynomial> groups;
  for (const auto& [monomial, number] : expand(term.body)) {
    const Monomial in_u = factors_with(monomial, role::action);
    const bool is_of_u_alone = symbols_in({to_expression(graph, in_u)}, role::any).size() <= 1;
    const Monomial rest = is_of_u_alone ? factors_without(monomial, role::action) : monomial;
    groups[{to_expression(graph, rest).roles() & kCoordinates, is_of_u_alone ? in_u : Monomial{}}].add(rest, number);
  }
  Vector parts;
  for (const auto& [key, group] : groups) {
    for (const Polynomial& part : key.first == role::momentum ? by_degree(graph, group) : std::vector{group}) {
      parts.push_back(to_expression(graph, key.second) * atom_of({term.ranges, to_expression(graph, part)}));
    }
  }
  return sum(graph, parts);
}

// A sum that is free of the state is a coefficient of the model. But if it changes with time, it counts as a position,
// so that the planner does not take it for a constant. A sum over functions of u counts as one of x too, so that the
// planner does not take it for u itself.
Expr ReducedModel::atom_of(const Loops::Term& term) {
  Roles roles = term.body.roles() & kCoordinates;
  if (term.body.depends_on(role::action) || (roles == 0 && term.body.depends_on(role::time))) roles |= role::position;
  Draft draft{roles == 0 ? role::parameter : roles,
              loops_.graph().fresh_symbols(role::local, 1).front(),
              loops_.text_of(term),
              {},
              term};
  if (term.body.depends_on(role::momentum)) {
    const std::optional<Expr> degree = homogeneous_degree(term.body, role::momentum);
    draft.degrees = {polynomial_degree(term.body, role::momentum),
                     degree && degree->is_constant() ? std::optional(degree->value()) : std::nullopt};
  }
  return drafts_.emplace_back(std::move(draft)).symbol;
}

// The model has as many positions as momenta, and some of either may be spare. The mixed atoms are numbered after them.
void ReducedModel::make_graph(const Vector& formulas) {
  std::map<Roles, std::size_t> counts;
  for (const Draft& draft : drafts_) ++counts[draft.roles];
  const std::size_t m = std::max({counts[role::position], counts[role::momentum], std::size_t{1}});
  graph_ = std::make_shared<Graph>(m);
  graph_->momentum_degrees.resize(m + drafts_.size());
  counts.clear();
  ExprMap<Expr> symbols;
  for (const Draft& draft : drafts_) {
    const bool is_pure = draft.roles == role::position || draft.roles == role::momentum;
    const std::size_t index = is_pure ? counts[draft.roles]++ : m + atoms_.all.size();
    const Expr symbol = draft.roles == role::parameter ? graph_->label(draft.text) : graph_->symbol(draft.roles, index);
    if (symbol.depends_on(role::momentum)) graph_->momentum_degrees[index] = draft.degrees;
    symbols.emplace(draft.symbol, symbol);
    if (draft.term) {
      add_atom(symbol, *draft.term);
    } else {
      atoms_.all.push_back({symbol, nullptr, loops_.place_of(draft.symbol)});
    }
  }
  values_ = transplant(formulas, *graph_, [&](Expr symbol) {
    if (const auto* found = symbols.find(symbol); found != symbols.end()) return found->second;
    if (symbol.roles() != role::parameter) return graph_->symbol(symbol.roles());
    const std::string& name = loops_.graph().parameters()[symbol.index()];
    atoms_.parameters.emplace(graph_->parameter(name), names_->parameter_indices().at(name));
    return graph_->parameter(name);
  });
}

void ReducedModel::add_atom(Expr symbol, const Loops::Term& term) {
  const auto parameter_index = [this](const std::string& name) { return names_->index_of_parameter(name); };
  atoms_.all.push_back({symbol, std::make_shared<Nest>(loops_.lay_out(term, parameter_index, atoms_.sums))});
}

// p·∇P for an atom P(p). If P is not homogeneous, that is one more sum.
Expr ReducedModel::euler_of(std::size_t atom) {
  const Draft& draft = drafts_[atom];
  if (draft.degrees.homogeneous) return *draft.degrees.homogeneous * atoms_.all[atom].symbol;
  const Vector momenta = symbols_in({draft.term->body}, role::momentum);
  const Expr symbol = graph_->label("p·∇" + draft.text);
  add_atom(symbol, {draft.term->ranges, dot(momenta, gradient(draft.term->body, momenta))});
  return symbol;
}

// What is free of p and t, and holds no mixed atom, moves only u and p. It can be lifted within the model.
std::vector<Piece> ReducedModel::split(Expr hamiltonian) {
  const Jet z = coordinates(*graph_);
  Terms terms = sort_terms(hamiltonian);
  const Expr rest = to_expression(*graph_, terms.rest);
  std::vector<Piece> pieces = group_into_pieces(z, std::move(terms));
  for (Piece& piece : pieces) finish_flow(piece);
  if (rest.is(0)) return pieces;
  const Vector symbols = symbols_in({rest}, kCoordinates);
  if (rest.depends_on(role::momentum | role::time) || std::any_of(symbols.begin(), symbols.end(), is_mixed)) {
    pieces.push_back(lifted(rest));
    return pieces;
  }
  pieces.push_back(deferred_piece(rest, [this, within = lifted_piece(z, rest)](int order) {
    Piece piece = within.at_order(order);
    finish_flow(piece);
    return piece;
  }));
  finish_flow(pieces.back());
  return pieces;
}

Piece ReducedModel::lifted(Expr hamiltonian, const Lift& lift) const {
  const auto marked = [this](Piece piece) {
    piece.is_looped_lift = true;
    return labelled(std::move(piece));
  };
  const auto at_order = [=](int order) { return marked(looped_lift_piece(hamiltonian, lift, order)); };
  return lift.method == Lift::Method::gauss ? marked(deferred_piece(hamiltonian, at_order)) : at_order(0);
}

// A flow of the model cannot see that an atom depends on time, or that an atom P(p) has p·∇P other than P.
void ReducedModel::finish_flow(Piece& piece) {
  const Expr h = *piece.hamiltonian;
  const bool needs_euler = piece.flow == "drift" && !homogeneous_degree(h, role::momentum);
  Expr lagrangian = -h;
  for (std::size_t i = 0; i < drafts_.size(); ++i) {
    const Expr symbol = atoms_.all[i].symbol;
    if (!uses(h, symbol)) continue;
    if (needs_euler && symbol.roles() == role::momentum) lagrangian = lagrangian + euler_of(i) * derivative(h, symbol);
    if (!drafts_[i].term || !drafts_[i].term->body.depends_on(role::time)) continue;
    piece.timing = Timing::frozen;
    if (piece.nystrom == Nystrom::drift) piece.nystrom = Nystrom::neither;
  }
  if (needs_euler) piece.image.u = graph_->symbol(role::action) + graph_->symbol(role::duration) * lagrangian;
  piece = labelled(std::move(piece));
}

Piece ReducedModel::labelled(Piece piece) const {
  Vector symbols;
  Vector labels;
  for (std::size_t i = 0; i < drafts_.size(); ++i) {
    if (!uses(*piece.hamiltonian, atoms_.all[i].symbol)) continue;
    symbols.push_back(atoms_.all[i].symbol);
    labels.push_back(graph_->label(drafts_[i].text));
  }
  piece.labelled = substitute({*piece.hamiltonian}, symbols, labels).front();
  piece.text = to_text(*piece.labelled, 400);
  return piece;
}

double ReducedModel::written_operations(Expr e) const {
  double operations = 0;
  for (const Atoms::Atom& atom : atoms_.all) {
    if (atom.nest && uses(e, atom.symbol)) operations += operations_of(*atom.nest);
  }
  return operations;
}

LoopProgram ReducedModel::pull_back(const std::vector<Piece>& pieces, const Program& program) const {
  LoopWriter writer(atoms_, program);
  for (std::size_t i = 0; i < program.routines.size(); ++i) {
    const bool is_lift = i < pieces.size() && pieces[i].is_looped_lift;
    LoopRoutine routine = is_lift ? looped_lift(writer, pieces[i]) : LoopRoutine{};
    const std::vector<Statement> rest = i < pieces.size() && !is_lift
                                            ? looped_flow(writer, pieces[i], program.routines[i])
                                            : looped_tallies(writer, program.routines[i]);
    routine.insert(routine.end(), rest.begin(), rest.end());
    writer.program().routines.push_back(std::move(routine));
  }
  return std::move(writer.program());
}

}  // namespace contact
