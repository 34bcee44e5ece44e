#include "symbolic/running_error.hpp"

#include <limits>

#include "symbolic/derivative.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/rounding.hpp"
#include "symbolic/spline.hpp"

namespace contact {

namespace {

// The error in f that is caused by an error in its operand i. A root has an infinite slope at 0, so its slope is taken
// at a point that lies the operand's error farther from 0.
Expr passed_on(Expr f, std::size_t i, Expr error) {
  const Expr zero = f.graph().constant(0);
  if (is_function_with(&FunctionRules::edge, f)) {
    return select(error, error / sqrt(abs(apply_rule(rules_of(f.function()).edge, f)) + error), zero);
  }
  if (f.op() == Op::pow && i == 0) return select(error, error * abs(f[1]) * pow(abs(f[0]) + error, f[1] - 1), zero);
  return abs(chain(f, i, error));
}

}  // namespace

Vector running_errors(const Vector& roots, Inputs inputs, const ExprMap<Expr>& further) {
  const auto is_fixed = [](Expr e) { return !e.depends_on(role::state | role::time); };
  ExprMap<Expr> errors;
  for (const Expr e : nodes_below(roots, is_fixed)) {
    if (is_fixed(e) || (e.op() == Op::symbol && inputs == Inputs::exact)) {
      errors.emplace(e, e.graph().constant(0));
      continue;
    }
    Expr error = kEpsilon * abs(e);
    if (further.count(e) != 0) error = error + further.at(e);
    if (is_spline(e)) error = error + rounding_of_spline(e);
    // An exponential that underflows jumps from the smallest normal number to zero.
    if (is_function_with(&FunctionRules::underflows, e)) error = error + std::numeric_limits<double>::min();
    for (std::size_t i = 0; i < e.arity(); ++i) error = error + passed_on(e, i, errors.at(e[i]));
    errors.emplace(e, error);
  }

  Vector result;
  result.reserve(roots.size());
  for (const Expr root : roots) result.push_back(errors.at(root));
  return result;
}

}  // namespace contact
