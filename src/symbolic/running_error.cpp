#include "symbolic/running_error.hpp"

#include <limits>

#include "symbolic/derivative.hpp"
#include "symbolic/rounding.hpp"

namespace contact {

namespace {

// The error of f that an error of its i-th operand makes. The slope of a root is infinite at 0, so it is taken where
// the error may have moved the operand away from there.
Expr passed_on(Expr f, std::size_t i, Expr error) {
  const Expr zero = f.graph().constant(0);
  const bool is_arc =
      f.op() == Op::elementary && (f.function() == Elementary::asin || f.function() == Elementary::acos);
  if (is_arc) return select(error, error / sqrt(abs(1 - f[0] * f[0]) + error), zero);
  if (f.op() == Op::pow && i == 0) return select(error, error * abs(f[1]) * pow(abs(f[0]) + error, f[1] - 1), zero);
  return abs(chain(f, i, error));
}

}  // namespace

Vector running_errors(const Vector& roots, Inputs inputs) {
  const auto is_fixed = [](Expr e) { return !e.depends_on(role::state | role::time); };
  ExprMap<Expr> errors;
  for (const Expr e : nodes_below(roots, is_fixed)) {
    if (is_fixed(e) || (e.op() == Op::symbol && inputs == Inputs::exact)) {
      errors.emplace(e, e.graph().constant(0));
      continue;
    }
    Expr error = kEpsilon * abs(e);
    // An exponential that underflows drops to zero from the least number that there is.
    if (e.op() == Op::elementary && e.function() == Elementary::exp) error = error + std::numeric_limits<double>::min();
    for (std::size_t i = 0; i < e.arity(); ++i) error = error + passed_on(e, i, errors.at(e[i]));
    errors.emplace(e, error);
  }

  Vector result;
  result.reserve(roots.size());
  for (const Expr root : roots) result.push_back(errors.at(root));
  return result;
}

}  // namespace contact
