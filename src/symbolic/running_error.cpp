#include "symbolic/running_error.hpp"

#include <limits>

#include "symbolic/derivative.hpp"
#include "symbolic/rounding.hpp"

namespace contact {

Vector running_errors(const Vector& roots, Inputs inputs) {
  const auto is_fixed = [](Expr e) { return !e.depends_on(role::state | role::time); };
  ExprMap<Expr> errors;
  for (const Expr e : nodes_below(roots, is_fixed)) {
    const Expr zero = e.graph().constant(0);
    if (is_fixed(e) || (e.op() == Op::symbol && inputs == Inputs::exact)) {
      errors.emplace(e, zero);
      continue;
    }
    Expr error = kEpsilon * abs(e);
    // An exponential that underflows drops to zero from the least number that there is.
    if (e.op() == Op::elementary && e.function() == Elementary::exp) error = error + std::numeric_limits<double>::min();
    for (std::size_t i = 0; i < e.arity(); ++i) {
      const Expr inherited = errors.at(e[i]);
      // The slope of a root is infinite at 0, where its operand may have no error.
      const Expr passed_on = abs(chain(e, i, inherited));
      error = error + (e.op() == Op::pow ? select(inherited, passed_on, zero) : passed_on);
    }
    errors.emplace(e, error);
  }

  Vector result;
  result.reserve(roots.size());
  for (const Expr root : roots) result.push_back(errors.at(root));
  return result;
}

}  // namespace contact
