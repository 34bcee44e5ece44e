#include "symbolic/derivative.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "error/error.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

// The derivative of an elementary function by its argument i.
Expr slope_of_elementary(Expr f, std::size_t i) { return apply_rule(rules_of(f.function()).slopes[i], f); }

// Whether e is a sum of squares of the state, with any coefficients but negative numbers. Then e and all its first
// derivatives vanish together.
bool is_squared_norm(Expr e) {
  ExprMap<bool> seen;
  for (Vector sums{e}; !sums.empty();) {
    const Vector terms = flatten(sums.back(), Op::add);
    sums.pop_back();
    for (const Expr term : terms) {
      if (!term.depends_on(role::state)) return false;
      for (const Expr factor : flatten(term, Op::mul)) {
        const double exponent = as_power(factor).second;
        if (!factor.depends_on(role::state)) {
          if (factor.is_constant() && factor.value() <= 0) return false;
        } else if (factor.op() == Op::add) {
          if (seen.emplace(factor).second) sums.push_back(factor);
        } else if (exponent <= 0 || !is_whole(exponent / 2)) {
          return false;
        }
      }
    }
  }
  return true;
}

// For f = b^k, this is b^(k−1), which is ∂f/∂b divided by k. The exponent k does not depend on the state.
Expr lowered_power(Expr f, Form form) {
  const Expr b = f[0];
  const Expr k = f[1];
  const Expr zero = f.graph().constant(0);
  const Expr one = f.graph().constant(1);
  // An exponent that is a parameter may be zero, and then the slope is 0 even at b = 0, not 0·∞.
  const Expr lower = select(abs(k), k - 1, zero);
  const bool may_be_root = !k.is_constant() || (k.value() > 0 && k.value() < 1);
  if (form == Form::written || !may_be_root || !is_squared_norm(b)) return pow(b, lower);
  // A root of a sum of squares gets the slope 0 where the sum vanishes. Both branches of a select are computed and
  // differentiated, so there the unused branch takes the root of 1 instead of 0.
  const Expr in_use = select(k, select(1 - k, b, one), one);
  return select(in_use, k.is(0.5) ? 1 / select(b, f, one) : pow(select(in_use, b, one), lower), zero);
}

// The product weight·a, where f = a². If the weight has the factors a and f^q with q < 0, then a·a·f^q is written as
// f^(q + 1), which avoids 0·∞ at a = 0.
Expr times_root_of(Expr f, Expr weight) {
  const Expr a = f[0];
  Vector factors = flatten(weight, Op::mul);
  const auto power_of = [&factors](Expr base, double sign) {
    return std::find_if(factors.begin(), factors.end(), [=](Expr factor) {
      return as_power(factor).first == base && sign * as_power(factor).second > 0;
    });
  };
  const auto of_a = power_of(a, 1);
  const auto of_f = power_of(f, -1);
  if (of_a == factors.end() || of_f == factors.end()) return weight * a;
  *of_a = pow(a, as_power(*of_a).second - 1);
  *of_f = pow(f, as_power(*of_f).second + 1);
  return std::accumulate(factors.begin(), factors.end(), f.graph().constant(1), std::multiplies<>());
}

// The exponentials that stand in a denominator, as in 1/(1 + exp(a)) or 1/cosh(a)².
ExprMap<bool> exponentials_in_denominators(const Vector& nodes) {
  ExprMap<bool> below;
  ExprMap<bool> found;
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    const bool is_below = below.count(*node) != 0;
    if (node->op() == Op::elementary) {
      if (is_below && rules_of(node->function()).overflows) found.emplace(*node);
    } else if (is_below || as_power(*node).second < 0) {
      for (std::size_t i = 0; i < node->arity(); ++i) below.emplace((*node)[i]);
    }
  }
  return found;
}

// Far from a wall such as 1/(1 + exp(a)), the exponential overflows, and the weight that multiplies its slope is 0. The
// product would be 0·∞, so a huge slope is replaced by 0.
Expr short_of_overflow(Expr slope) { return select(1e200 - abs(slope), slope, slope.graph().constant(0)); }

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

Expr chain(Expr f, std::size_t i, Expr weight, Form form) {
  const Expr zero = f.graph().constant(0);
  if (weight.is(0)) return zero;
  switch (f.op()) {
    case Op::add:
    case Op::positive: return weight;
    case Op::mul: return weight * f[1 - i];
    case Op::pow:
      if (i == 1) return weight * f * log(f[0]);
      if (f[1].depends_on(role::state)) return weight * f[1] * pow(f[0], f[1] - 1);
      if (f[1].is(2) && form == Form::written) return times_root_of(f, weight * f[1]);
      return weight * f[1] * lowered_power(f, form);
    case Op::elementary: {
      const LinkRule guarded = form == Form::computed ? rules_of(f.function()).guarded[i] : nullptr;
      return guarded != nullptr ? guarded(f, f[0], f[f.arity() - 1], weight) : weight * slope_of_elementary(f, i);
    }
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

Vector gradient(Expr f, const Vector& symbols, Form form) {
  Graph& graph = f.graph();
  Roles wanted = 0;
  for (const Expr symbol : symbols) wanted |= symbol.roles();

  const Vector nodes = nodes_below({f}, [wanted](Expr e) { return !e.depends_on(wanted); });
  const ExprMap<bool> guarded = form == Form::computed ? exponentials_in_denominators(nodes) : ExprMap<bool>();
  ExprMap<Vector> shares{{f, {graph.constant(1)}}};  // the terms of ∂f/∂node, one from each node that uses it
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    if (node->arity() == 0 || !node->depends_on(wanted)) continue;
    const Expr weight = sum(graph, std::move(shares[*node]));
    if (weight.is(0)) continue;
    if (node->op() == Op::result) {
      pull_back_result(*node, weight, wanted, shares);
      continue;
    }
    // The slope of sqrt(a²) is a sign, whose own slope is exactly 0.
    if (form == Form::computed && as_power(*node).second == 0.5 && as_power((*node)[0]).second == 2) {
      const Expr a = (*node)[0][0];
      const Expr one = graph.constant(1);
      shares[a].push_back(weight * select(a, one, select(-a, -one, graph.constant(0))));
      continue;
    }
    const bool is_guarded = guarded.count(*node) != 0;
    for (std::size_t i = 0; i < node->arity(); ++i) {
      if (!(*node)[i].depends_on(wanted)) continue;
      shares[(*node)[i]].push_back(is_guarded ? weight * short_of_overflow(slope_of_elementary(*node, i))
                                              : chain(*node, i, weight, form));
    }
  }

  Vector result;
  result.reserve(symbols.size());
  for (const Expr symbol : symbols) result.push_back(sum(graph, shares[symbol]));
  return result;
}

}  // namespace contact
