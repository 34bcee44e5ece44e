#include "plan/sums/reduced_model.hpp"

#include <algorithm>
#include <map>

#include "formula/formula.hpp"
#include "plan/compose/step.hpp"
#include "plan/split/family_pieces.hpp"
#include "plan/split/lifted_pieces.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// Written out, so many operations take about half a second to compile.
constexpr double kLeastLooped = 6000;

// The parts of a function of p that have a degree, or else the whole.
std::vector<Polynomial> by_degree(Graph& graph, const Polynomial& kinetic) {
  const auto parts = homogeneous_parts(graph, kinetic);
  if (!parts) return {kinetic};
  std::vector<Polynomial> all;
  for (const auto& part : *parts) all.push_back(part.second);
  return all;
}

}  // namespace

bool has_long_sums(std::string_view formula, std::size_t n) {
  if (formula.find(':') == std::string_view::npos) return false;
  try {
    Loops loops(n);
    Sums sums;
    double operations = 0;
    for (const Expr sum : Loops::sums_in({parse_formula(loops, formula)})) {
      for (const Loops::Term& term : loops.terms_of(sum)) {
        operations += operations_of(loops.lay_out(
            term, [](const std::string& /*name*/) { return 0; }, sums));
      }
    }
    return operations >= kLeastLooped;
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
    return false;
  }
}

ReducedModel::ReducedModel(const std::vector<std::string_view>& formulas, std::size_t n)
    : loops_(n), names_(std::make_shared<Graph>(n)) {
  Vector drafts;
  for (const std::string_view formula : formulas) drafts.push_back(parse_formula(loops_, formula));
  const Graph& draft = loops_.graph();
  for (std::size_t i = 0; i < draft.parameters().size(); ++i) {
    if (!draft.is_label(i)) names_->parameter(draft.parameters()[i]);
  }

  for (const Expr coordinate : symbols_in(drafts, role::position | role::momentum)) {
    atoms_.push_back({coordinate.roles(), coordinate, loops_.text_of(coordinate), {}, std::nullopt, {}});
  }
  const Vector sums = Loops::sums_in(drafts);
  Vector parts;
  for (const Expr sum : sums) parts.push_back(parted(sum));
  make_graph(substitute(drafts, sums, parts));
}

// The sum as atoms, each with a factor in u.
Expr ReducedModel::parted(Expr sum) {
  Graph& graph = loops_.graph();
  Vector parts;
  for (const Loops::Term& term : loops_.terms_of(sum)) {
    std::map<std::pair<Roles, Monomial>, Polynomial> groups;
    for (const auto& [monomial, number] : expand(term.body)) {
      const Monomial in_u = factors_with(monomial, role::action);
      const Monomial rest = factors_without(monomial, role::action);
      const Roles roles = to_expression(graph, rest).roles() & role::state;
      const bool is_of_u_alone = symbols_in({to_expression(graph, in_u)}, role::any).size() <= 1;
      if (!is_of_u_alone || roles == (role::position | role::momentum)) {
        throw Error(CONTACT_ERROR_UNSUPPORTED, "\"{}\" does not part into functions of x, of u and of p",
                    excerpt(loops_.text_of({term.ranges, to_expression(graph, monomial)})));
      }
      groups[{roles, in_u}].add(rest, number);
    }
    for (const auto& [key, group] : groups) {
      for (const Polynomial& part : key.first == role::momentum ? by_degree(graph, group) : std::vector{group}) {
        parts.push_back(to_expression(graph, key.second) * atom_of({term.ranges, to_expression(graph, part)}));
      }
    }
  }
  return contact::sum(graph, parts);
}

// One that is free of the state is a coefficient, unless it changes with time: the planner must know that it does.
Expr ReducedModel::atom_of(const Loops::Term& term) {
  Atom atom{role::parameter, loops_.graph().fresh_symbols(role::local, 1).front(), loops_.text_of(term), {}, term, {}};
  if (term.body.depends_on(role::position | role::time)) atom.role = role::position;
  if (term.body.depends_on(role::momentum)) {
    const std::optional<Expr> degree = homogeneous_degree(term.body, role::momentum);
    atom.role = role::momentum;
    atom.degrees = {polynomial_degree(term.body, role::momentum),
                    degree && degree->is_constant() ? std::optional(degree->value()) : std::nullopt};
  }
  return atoms_.emplace_back(std::move(atom)).draft;
}

void ReducedModel::make_graph(const Vector& drafts) {
  std::map<Roles, std::size_t> counts;
  for (const Atom& atom : atoms_) ++counts[atom.role];
  graph_ = std::make_shared<Graph>(std::max({counts[role::position], counts[role::momentum], std::size_t{1}}));
  counts.clear();
  const auto n = static_cast<std::ptrdiff_t>(names_->dimension());
  ExprMap<Expr> symbols;
  for (Atom& atom : atoms_) {
    atom.symbol =
        atom.role == role::parameter ? graph_->label(atom.text) : graph_->symbol(atom.role, counts[atom.role]++);
    if (atom.role == role::momentum) graph_->momentum_degrees.push_back(atom.degrees);
    symbols.emplace(atom.draft, atom.symbol);
    looped_.sum_of.emplace(atom.symbol, looped_.sums.all.size());
    if (atom.term) {
      add_sum(*atom.term);
    } else {
      looped_.sums.all.emplace_back().place = loops_.place_of(atom.draft);
    }
    looped_.sums.all.back().push = atom.role == role::position ? n + 1 : -(n + 1);
  }
  values_ = transplant(drafts, *graph_, [&](Expr symbol) {
    if (const auto* found = symbols.find(symbol); found != symbols.end()) return found->second;
    if (symbol.roles() != role::parameter) return graph_->symbol(symbol.roles());
    const std::string& name = loops_.graph().parameters()[symbol.index()];
    looped_.parameters.emplace(graph_->parameter(name), names_->parameter_indices().at(name));
    return graph_->parameter(name);
  });
}

void ReducedModel::add_sum(const Loops::Term& term) {
  const auto parameter_index = [this](const std::string& name) { return names_->index_of_parameter(name); };
  Nest nest = loops_.lay_out(term, parameter_index, looped_.sums);
  looped_.sums.all.emplace_back().nests.push_back(std::move(nest));
}

// p·∇P, which for a P that has no degree is one more sum.
Expr ReducedModel::euler_of(const Atom& atom) {
  if (atom.degrees.homogeneous) return *atom.degrees.homogeneous * atom.symbol;
  const Vector momenta = symbols_in({atom.term->body}, role::momentum);
  const Expr symbol = graph_->label("p·∇" + atom.text);
  looped_.sum_of.emplace(symbol, looped_.sums.all.size());
  add_sum({atom.term->ranges, dot(momenta, gradient(atom.term->body, momenta))});
  return symbol;
}

std::vector<Piece> ReducedModel::split(Expr hamiltonian) {
  const Jet z = coordinates(*graph_);
  Terms terms = sort_terms(hamiltonian);
  const Expr rest = to_expression(*graph_, terms.rest);
  std::vector<Piece> pieces = group_into_pieces(z, std::move(terms));
  if (!rest.is(0)) pieces.push_back(piece_of(rest));
  for (Piece& piece : pieces) finish(piece);
  if (rest.depends_on(role::momentum | role::time)) {
    throw Error(CONTACT_ERROR_UNSUPPORTED, "\"{}\" has no exact flow", pieces.back().text);
  }
  if (!rest.is(0)) {
    pieces.back().at_order = [this, lifted = lifted_piece(z, rest)](int order) {
      Piece piece = lifted.at_order(order);
      finish(piece);
      return piece;
    };
  }
  return pieces;
}

// Gives the piece what the model's symbols hide: their texts, their use of time, and p·∇T.
void ReducedModel::finish(Piece& piece) {
  const Expr h = *piece.hamiltonian;
  const bool needs_euler = piece.flow == "drift" && !homogeneous_degree(h, role::momentum);
  Vector symbols;
  Vector labels;
  Expr lagrangian = -h;
  const Vector used = symbols_in({h}, role::any);
  for (const Atom& atom : atoms_) {
    if (!std::binary_search(used.begin(), used.end(), atom.symbol)) continue;
    symbols.push_back(atom.symbol);
    labels.push_back(graph_->label(atom.text));
    if (needs_euler && atom.role == role::momentum)
      lagrangian = lagrangian + euler_of(atom) * derivative(h, atom.symbol);
    if (!atom.term || !atom.term->body.depends_on(role::time)) continue;
    piece.timing = Timing::frozen;
    if (piece.nystrom == Nystrom::drift) piece.nystrom = Nystrom::neither;
  }
  if (needs_euler) piece.image.u = graph_->symbol(role::action) + graph_->symbol(role::duration) * lagrangian;
  piece.text = to_text(substitute({h}, symbols, labels).front(), 400);
}

LoopedProgram ReducedModel::pull_back(const std::vector<Piece>& pieces, const Program& program) {
  const std::size_t n = names_->dimension();
  const std::size_t m = graph_->dimension();
  const auto scalars_of = [m](const Vector& row) {
    return joined({row[m]}, slice(row, 2 * m + 1, row.size() - 2 * m - 1));
  };
  looped_.names = names_;
  looped_.graph = graph_;
  looped_.sums.graph = loops_.shared_graph();
  looped_.kept = 2 * n + 1 + kKeptTallies;
  looped_.scalars = scalars_of(program.slots);
  looped_.places = {n};
  for (std::size_t i = 0; i < kKeptTallies; ++i) looped_.places.push_back(2 * n + 1 + i);
  looped_.scratch = program.scratch;
  looped_.first_growing = n + 1;
  looped_.growing = n;
  looped_.calls = program.calls;

  const Jet z = coordinates(*graph_);
  const Vector origin(m, graph_->constant(0));
  for (std::size_t r = 0; r < program.routines.size(); ++r) {
    LoopedRoutine& routine = looped_.routines.emplace_back();
    routine.next = scalars_of(program.routines[r].next);
    routine.growth = origin.front();
    if (r >= pieces.size()) continue;
    const Jet& image = pieces[r].image;
    routine.growth = image.factor.is(1) ? expm1(image.log_factor) : image.factor * exp(image.log_factor) - 1;
    routine.grows_first = !pieces[r].hamiltonian->depends_on(role::momentum);
    const Vector weights = routine.grows_first ? substitute(image.p, z.p, origin) : substitute(image.x, z.x, origin);
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      const Atom& atom = atoms_[i];
      if (atom.role != (routine.grows_first ? role::position : role::momentum) || weights[atom.symbol.index()].is(0))
        continue;
      routine.pushes.push_back(i);
      routine.weights.push_back(weights[atom.symbol.index()]);
    }
  }
  return std::move(looped_);
}

}  // namespace contact
