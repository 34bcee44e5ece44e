#include "symbolic/derivative.hpp"

#include "error/error.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

// f'(a), for the node f(a).
Expr slope_of_elementary(Expr f) {
  const Expr a = f[0];
  switch (f.function()) {
    case Elementary::exp:
    case Elementary::expm1: return exp(a);
    case Elementary::log: return 1 / a;
    case Elementary::sin: return cos(a);
    case Elementary::cos: return -sin(a);
    case Elementary::tan: return 1 + f * f;
    case Elementary::sinh: return cosh(a);
    case Elementary::cosh: return sinh(a);
    case Elementary::tanh: return 1 - f * f;
    case Elementary::asin: return 1 / sqrt((1 - a) * (1 + a));
    case Elementary::acos: return -1 / sqrt((1 - a) * (1 + a));
    case Elementary::atan: return 1 / (1 + a * a);
  }
  return f;
}

// A procedure gives the derivatives of a result as further results, so a result passes its weight straight to the
// arguments.
void pull_back_result(Expr result, Expr weight, Roles wanted, ExprMap<Vector>& shares) {
  const CallSite& site = result.graph().site_of(result);
  const Procedure& procedure = *result.graph().procedures()[site.procedure];
  for (std::size_t i = 0; i < site.arguments.size(); ++i) {
    if (!site.arguments[i].depends_on(wanted)) continue;
    const std::optional<std::size_t> slope = procedure.slope(result.position(), i);
    if (!slope) {
      throw Error(CONTACT_ERROR_UNSUPPORTED, "this needs a derivative that {} does not give", procedure.name());
    }
    shares[site.arguments[i]].push_back(weight * site.results[*slope]);
  }
}

}  // namespace

Expr chain(Expr f, std::size_t i, Expr weight) {
  const Expr zero = f.graph().constant(0);
  if (weight.is(0)) return zero;
  switch (f.op()) {
    case Op::add:
    case Op::positive: return weight;
    case Op::mul: return weight * f[1 - i];
    case Op::pow:
      if (i == 1) return weight * f * log(f[0]);
      if (f[1].depends_on(role::state)) return weight * f[1] * pow(f[0], f[1] - 1);
      // An exponent that is a parameter may be zero, and then the slope is 0 even at a = 0, not 0·∞.
      return weight * f[1] * pow(f[0], select(abs(f[1]), f[1] - 1, zero));
    case Op::elementary: return weight * slope_of_elementary(f);
    case Op::abs: return select(f[0], weight, -weight);
    case Op::select:
      if (i == 0) return zero;
      return i == 1 ? select(f[0], weight, zero) : select(f[0], zero, weight);
    case Op::argument:
    case Op::call:
    case Op::result:
    case Op::constant:
    case Op::symbol: break;
  }
  return zero;
}

Vector gradient(Expr f, const Vector& symbols) {
  Graph& graph = f.graph();
  Roles wanted = 0;
  for (const Expr symbol : symbols) wanted |= symbol.roles();

  const Vector nodes = nodes_below({f}, [wanted](Expr e) { return !e.depends_on(wanted); });
  ExprMap<Vector> shares{{f, {graph.constant(1)}}};  // of ∂f/∂node, one from each user of the node
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    if (node->arity() == 0 || !node->depends_on(wanted)) continue;
    const Expr weight = sum(graph, std::move(shares[*node]));
    if (weight.is(0)) continue;
    if (node->op() == Op::result) {
      pull_back_result(*node, weight, wanted, shares);
      continue;
    }
    for (std::size_t i = 0; i < node->arity(); ++i) {
      if ((*node)[i].depends_on(wanted)) shares[(*node)[i]].push_back(chain(*node, i, weight));
    }
  }

  Vector result;
  result.reserve(symbols.size());
  for (const Expr symbol : symbols) result.push_back(sum(graph, shares[symbol]));
  return result;
}

}  // namespace contact
