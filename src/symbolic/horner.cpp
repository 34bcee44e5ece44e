#include "symbolic/horner.hpp"

#include <functional>
#include <map>
#include <optional>

namespace contact {

Expr plus_scaled(Expr start, Expr scale, Expr e) {
  const auto plain = [&] { return start + scale * e; };
  if (scale.depends_on(role::state) || e.op() != Op::add || !e.depends_on(role::state)) return plain();

  std::optional<Expr> base;
  std::map<double, Expr, std::greater<>> coefficients;  // by exponent
  Expr constant = e.graph().constant(0);
  for (const Expr term : flatten(e, Op::add)) {
    if (!term.depends_on(role::state)) {
      constant = constant + term;
      continue;
    }
    const bool has_coefficient = term.op() == Op::mul && !term[0].depends_on(role::state);
    const auto [of, exponent] = as_power(has_coefficient ? term[1] : term);
    if (base.value_or(of) != of || exponent < 1 || !is_whole(exponent)) return plain();
    base = of;
    Expr& total = coefficients.try_emplace(exponent, e.graph().constant(0)).first->second;
    total = total + (has_coefficient ? term[0] : e.graph().constant(1));
  }

  Expr value = e.graph().constant(0);
  double above = coefficients.begin()->first;
  for (const auto& [exponent, coefficient] : coefficients) {
    value = value * pow(*base, above - exponent) + scale * coefficient;
    above = exponent;
  }
  return (start + scale * constant) + value * pow(*base, above);
}

}  // namespace contact
