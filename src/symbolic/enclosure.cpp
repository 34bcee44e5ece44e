#include "symbolic/enclosure.hpp"

#include <cmath>

namespace contact {
namespace {

// A radius grows by this factor wherever a rounding error could otherwise move an end inwards.
constexpr double kWidening = 1 + 0x1p-30;

Expr low_of(const Enclosure& a) { return a.middle - kWidening * a.radius; }
Expr high_of(const Enclosure& a) { return a.middle + kWidening * a.radius; }
Enclosure between(Expr one, Expr other) { return {0.5 * (one + other), 0.5 * abs(one - other)}; }

// The larger of a and 0. It is NaN if a is.
Expr beyond_zero(Expr a) { return 0.5 * (a + abs(a)); }

Expr least_size(const Enclosure& a) { return beyond_zero(abs(a.middle) - kWidening * a.radius); }
Expr most_size(const Enclosure& a) { return abs(a.middle) + kWidening * a.radius; }

Enclosure product_of(const Enclosure& a, const Enclosure& b) {
  return {a.middle * b.middle, abs(a.middle) * b.radius + (abs(b.middle) + b.radius) * a.radius};
}

// The power is monotone between the ends that are chosen here. Where it has a pole, one of them gives no finite value.
Enclosure power_of(const Enclosure& base, Expr exponent) {
  const auto from = [exponent](Expr low, Expr high) { return between(pow(low, exponent), pow(high, exponent)); };
  const bool is_integer = exponent.is_constant() && is_whole(exponent.value());
  if (is_integer && std::fmod(exponent.value(), 2) == 0) return from(least_size(base), most_size(base));
  if (is_integer && exponent.value() > 0) return from(low_of(base), high_of(base));
  if (exponent.is_constant() && !is_integer) return from(beyond_zero(low_of(base)), high_of(base));
  const Expr keeps_sign =
      positive(select(least_size(base), exponent.graph().constant(1), exponent.graph().constant(0)));
  return from(keeps_sign * low_of(base), high_of(base));
}

// By Taylor's theorem. The result is cut off at ±1.
Enclosure wave_of(Expr value, Expr slope, Expr radius) {
  const Expr change = radius * (abs(slope) + 0.5 * radius);
  return between(beyond_zero(value - change + 1) - 1, 1 - beyond_zero(1 - value - change));
}

Enclosure sine_of(const Enclosure& a) { return wave_of(sin(a.middle), cos(a.middle), a.radius); }
Enclosure cosine_of(const Enclosure& a) { return wave_of(cos(a.middle), sin(a.middle), a.radius); }

// The slope of the angle is at most 1/distance. The angle jumps where the first argument is 0 and the second negative.
Enclosure angle_of(const Enclosure& a, const Enclosure& b) {
  const Expr distance = apply(Elementary::hypot, least_size(a), beyond_zero(low_of(b)));
  return {apply(Elementary::atan2, a.middle, b.middle), (a.radius + b.radius) / distance};
}

std::optional<Enclosure> function_of(Elementary function, const Enclosure& a, const Enclosure& b) {
  const Expr minus_one = a.middle.graph().constant(-1);
  switch (function) {
    case Elementary::acos:
    case Elementary::acosh:
    case Elementary::asin:
    case Elementary::asinh:
    case Elementary::atan:
    case Elementary::atanh:
    case Elementary::cbrt:
    case Elementary::erf:
    case Elementary::erfc:
    case Elementary::exp:
    case Elementary::expm1:
    case Elementary::heaviside:
    case Elementary::log:
    case Elementary::log10:
    case Elementary::log1p:
    case Elementary::log2:
    case Elementary::max:
    case Elementary::min:
    case Elementary::sign:
    case Elementary::sinh:
    case Elementary::tanh: {
      // These are monotone. One that levels off may round to the same value at both ends.
      const Enclosure range = between(apply(function, low_of(a), low_of(b)), apply(function, high_of(a), high_of(b)));
      return Enclosure{range.middle, range.radius + (kWidening - 1) * abs(range.middle)};
    }
    case Elementary::abs:
    case Elementary::cosh:
    case Elementary::hypot:
    case Elementary::sech:
      return between(apply(function, least_size(a), least_size(b)), apply(function, most_size(a), most_size(b)));
    case Elementary::sin: return sine_of(a);
    case Elementary::cos: return cosine_of(a);
    case Elementary::tan: return product_of(sine_of(a), power_of(cosine_of(a), minus_one));
    case Elementary::atan2: return angle_of(a, b);
    default: return std::nullopt;
  }
}

std::optional<Enclosure> enclosure_of(Expr e, const ExprMap<Enclosure>& known) {
  if (e.is_constant()) return Enclosure{e, e.graph().constant(0)};
  const Enclosure a = known.at(e[0]);
  const Enclosure b = known.at(e[e.arity() - 1]);
  const bool is_fixed = a.radius.is(0) && b.radius.is(0);
  switch (e.op()) {
    case Op::add: return Enclosure{a.middle + b.middle, a.radius + b.radius};
    case Op::mul: return product_of(a, b);
    case Op::pow: {
      if (is_fixed) return Enclosure{pow(a.middle, b.middle), a.radius};
      if (b.radius.is(0)) return power_of(a, b.middle);
      const Enclosure exponent = product_of(b, between(log(low_of(a)), log(high_of(a))));
      return between(exp(low_of(exponent)), exp(high_of(exponent)));
    }
    case Op::elementary:
      if (is_fixed) return Enclosure{apply(e.function(), a.middle, b.middle), a.radius};
      return function_of(e.function(), a, b);
    case Op::abs: return between(least_size(a), most_size(a));
    default: return std::nullopt;
  }
}

}  // namespace

std::optional<Enclosure> enclose(Expr root, ExprMap<Enclosure> known) {
  for (const Expr e : nodes_below({root})) {
    if (known.count(e) != 0) continue;
    const std::optional<Enclosure> range = enclosure_of(e, known);
    if (!range) return std::nullopt;
    known.emplace(e, *range);
  }
  return known.at(root);
}

Expr clearance(const Enclosure& range) { return abs(range.middle) - (1 + 0x1p-20) * range.radius; }

}  // namespace contact
