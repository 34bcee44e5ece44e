// Time is one more coordinate, and the clock one more piece T, with [T, K] = ∂K/∂t.
#include "plan/derived/modified.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "geometry/algebra.hpp"
#include "plan/compose/schedule.hpp"
#include "schemes/bch.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/procedure.hpp"
#include "symbolic/simplify.hpp"

namespace contact {
namespace {

constexpr double kMaxWords = 200'000;

// The plan's own graph is shared between threads, so the pieces move to a new one as text.
Vector formulas_of(Graph& graph, const Plan& plan, std::size_t power) {
  for (const std::string& name : plan.graph().parameters()) graph.parameter(name);
  Vector formulas;
  for (const Piece& piece : plan.pieces) {
    if (!piece.hamiltonian || calls_procedure(*piece.hamiltonian)) {
      throw Error(CONTACT_ERROR_UNSUPPORTED, "a modified Hamiltonian needs formulas, and \"{}\" holds a callback",
                  piece.text);
    }
    formulas.push_back(parse_formula(graph, to_formula(piece.labelled.value_or(*piece.hamiltonian))));
    const bool own_clock = piece.timing == Timing::own && formulas.back().depends_on(role::time);
    if (piece.order <= static_cast<double>(power) || own_clock) {
      throw Error(CONTACT_ERROR_UNSUPPORTED,
                  "a modified Hamiltonian through h^{0} needs exact flows, or methods of an order above {0} that "
                  "do not follow time; the piece \"{1}\" has a {2}, of order {3}",
                  power, piece.text, piece.flow, piece.order);
    }
  }
  return formulas;
}

// The term in σ³ of a force-gradient kick V is the flow of [V, [V, A]], where A is the drift, which comes first. That
// bracket counts as one more piece, but it brings three powers of h.
bool has_gradient_term(const Plan& plan) { return plan.pieces.size() == 2 && !plan.scheme->gradients.empty(); }

std::size_t degree_of(const Word& word, const Plan& plan) {
  if (!has_gradient_term(plan)) return word.size();
  return word.size() + 2 * static_cast<std::size_t>(std::count(word.begin(), word.end(), plan.pieces.size()));
}

// The clock is the piece after the last. It commutes with all that do not read it, so only its readings matter.
std::vector<Substep> substeps_of(const Plan& plan) {
  const std::size_t clock = plan.pieces.size() + (has_gradient_term(plan) ? 1 : 0);
  std::vector<Substep> substeps;
  long double now = 0;
  for (const Call& call : plan.calls_of_pieces()) {
    if (plan.pieces[call.routine].timing == Timing::frozen) {
      substeps.push_back({clock, call.offset - now});
      now = call.offset;
    }
    substeps.push_back({call.routine, call.weight});
    if (has_gradient_term(plan) && call.routine == 1) substeps.push_back({2, std::pow(call.second_weight, 3)});
  }
  if (reads_shared_clock(plan.pieces)) substeps.push_back({clock, 1 - now});
  return substeps;
}

class Brackets {
 public:
  explicit Brackets(Vector pieces) : pieces_(std::move(pieces)) {}

  // The clock is the last letter, so in a Lyndon word it is never a first factor.
  Expr of(const Word& word) {
    if (word.size() == 1) return pieces_[word.front()];
    if (const auto known = known_.find(word); known != known_.end()) return known->second;
    const auto [first, second] = factors_of(word);
    const Expr left = of(first);
    if (left.is(0)) return left;
    const bool with_clock = second == Word{pieces_.size()};
    return known_[word] =
               simplify(with_clock ? -derivative(left, left.graph().symbol(role::time)) : bracket(left, of(second)));
  }

  Simplifier simplify;

 private:
  Vector pieces_;
  std::map<Word, Expr> known_;
};

std::string step_name(Graph& graph, const Options& options) {
  auto name = options.get<std::string>("step");
  const std::size_t known = graph.parameters().size();
  bool is_new = false;
  try {
    parse_formula(graph, name);
    is_new = graph.parameters().size() > known && graph.parameters().back() == name;
  } catch (const Error&) {
    is_new = false;
  }
  if (!is_new) {
    throw Error(CONTACT_ERROR_OPTION,
                "the step size cannot be called \"{}\"; give step=NAME, a name that H does not use", excerpt(name));
  }
  return name;
}

}  // namespace

std::string modified_hamiltonian(const Plan& plan, std::string_view options) {
  const Options given(options, OptionsOf::modified_hamiltonian);
  const auto power = given.get<std::size_t>("through");
  Graph graph(plan.graph().shared_vocabulary());
  Vector pieces = formulas_of(graph, plan, power);
  const std::string step = step_name(graph, given);
  std::string text = to_formula(sum(graph, pieces));

  // The terms below the order vanish. Computed, those of an RKN scheme would leave their rounding behind.
  const double order = order_reached(*plan.scheme, plan.pieces);
  if (order > static_cast<double>(power)) return text;
  if (has_gradient_term(plan)) pieces.push_back(bracket(pieces[1], bracket(pieces[1], pieces[0])));
  const std::size_t letters = pieces.size() + (reads_shared_clock(plan.pieces) ? 1 : 0);
  if (std::pow(letters, power + 1) > kMaxWords) {
    throw Error(CONTACT_ERROR_LIMIT,
                "the series of {} pieces through h^{} has too many terms; lower the option through", letters, power);
  }
  Brackets brackets(pieces);
  std::map<std::size_t, Vector> terms;  // by the power of h
  for (const auto& [word, coefficient] : bch_series(substeps_of(plan), letters, power + 1)) {
    if (const std::size_t degree = degree_of(word, plan); static_cast<double>(degree) > order && degree <= power + 1) {
      terms[degree - 1].push_back(coefficient * brackets.of(word));
    }
  }
  for (const auto& [k, summands] : terms) {
    const Expr term = brackets.simplify(sum(graph, summands));
    if (!term.is(0)) text += fmt::format(" + {}{}*({})", step, k == 1 ? "" : fmt::format("^{}", k), to_formula(term));
  }
  return checked_length(text);
}

}  // namespace contact
