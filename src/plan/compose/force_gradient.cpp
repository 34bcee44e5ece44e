#include "plan/compose/force_gradient.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "flows/flows.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/procedure.hpp"
#include "symbolic/program.hpp"

namespace contact {
namespace {

// The second derivatives nearly double the size of a kernel, and a large kernel takes long to compile.
constexpr std::size_t kMostPotentialNodes = 1000;

std::size_t place_of_kick(const std::vector<Piece>& pieces) { return pieces[0].nystrom == Nystrom::kick ? 0 : 1; }

// Whether the operation has a kink, or an infinite second derivative at a point where its slope is finite, as x^1.5
// has. An operation that is not known to be smooth counts as rough.
bool is_rough(Expr e) {
  switch (e.op()) {
    case Op::symbol:
    case Op::add:
    case Op::mul: return false;
    case Op::elementary: return rules_of(e.function()).is_rough;
    case Op::pow: return !e[1].is_constant() || (e[1].value() > 0 && !is_whole(e[1].value()));
    default: return true;
  }
}

// Far from a wall such as 1/(1 + exp(x)) or log(cosh(x)), the second derivative is a huge number times a tiny one, and
// overflows long before the force does.
bool tames_an_exponential(const Vector& nodes) {
  ExprMap<bool> grows;
  for (const Expr e : nodes) {
    bool operand_grows = false;
    for (std::size_t i = 0; i < e.arity(); ++i) operand_grows = operand_grows || grows.count(e[i]) != 0;
    if (operand_grows && (e.op() == Op::elementary || as_power(e).second < 0)) return true;
    if (operand_grows || is_function_with(&FunctionRules::overflows, e)) grows.emplace(e);
  }
  return false;
}

// A quotient such as (1 − cos(x))/x² cancels near x = 0, and each derivative loses more of its digits.
bool may_cancel(const Vector& nodes) {
  return std::any_of(nodes.begin(), nodes.end(), [](Expr e) { return e.op() == Op::elementary; }) &&
         std::any_of(nodes.begin(), nodes.end(), [](Expr e) { return as_power(e).second < 0; });
}

}  // namespace

bool favours_force_gradient(const std::vector<Piece>& pieces) {
  const Piece& kick = pieces[place_of_kick(pieces)];
  if (kick.labelled || calls_procedure(*kick.hamiltonian)) return false;
  // The weights were not chosen for a quadratic flow that holds part of the potential.
  if (pieces[1 - place_of_kick(pieces)].hamiltonian->depends_on(role::position)) return false;
  const auto is_coefficient = [](Expr e) { return !e.depends_on(role::state); };
  Vector nodes = nodes_below({*kick.hamiltonian}, is_coefficient);
  nodes.erase(std::remove_if(nodes.begin(), nodes.end(), is_coefficient), nodes.end());
  return nodes.size() <= kMostPotentialNodes && std::none_of(nodes.begin(), nodes.end(), is_rough) &&
         !tames_an_exponential(nodes) && !may_cancel(nodes);
}

// A drift alone has no kick, and for a kick alone the term is zero.
void add_force_gradient(const Scheme& scheme, std::vector<Piece>& pieces) {
  if (pieces.size() == 1) return;
  Piece& kick = pieces[place_of_kick(pieces)];
  const Piece& drift = pieces[1 - place_of_kick(pieces)];
  if (kick.labelled) {
    throw Error(CONTACT_ERROR_UNSUPPORTED, "scheme={} needs second derivatives, which loops do not give", scheme.name);
  }
  if (calls_procedure(*kick.hamiltonian)) {
    throw Error(
        CONTACT_ERROR_OPTION,
        "scheme={} needs the second derivatives of \"{}\", which a callback does not give. Use order={} instead",
        scheme.name, kick.text, scheme.order);
  }
  Graph& graph = kick.hamiltonian->graph();
  kick.image = force_gradient_kick(coordinates(graph), *kick.hamiltonian, *drift.hamiltonian,
                                   graph.symbol(role::duration), graph.symbol(role::duration, kSecondDuration));
}

}  // namespace contact
