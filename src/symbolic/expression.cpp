#include "symbolic/expression.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>

#include "symbolic/elementary_rules.hpp"

namespace contact {
namespace {

// The tier of a value says how often it changes: 0 for never, 1 with the parameters or the step size, 2 with time, and
// 3 with the state.
int tier_of(Expr e) {
  if (e.depends_on(role::state)) return 3;
  if (e.depends_on(role::time)) return 2;
  return e.is_constant() ? 0 : 1;
}

struct Scaled {
  Expr coefficient;  // the factor that changes less often
  Expr rest;
};

Scaled split_at(Expr e, int tier) {
  const Expr one = e.graph().constant(1);
  if (tier_of(e) < tier) return {e, one};
  if (e.op() == Op::mul && tier_of(e[0]) < tier) return {e[0], e[1]};
  return {one, e};
}

Expr commutative(Op op, Expr a, Expr b) { return a.graph().make(op, {std::min(a, b), std::max(a, b)}); }

// Whether e is abs(a) or sqrt(a²).
bool is_magnitude_of(Expr e, Expr a) {
  if (e.op() == Op::elementary) return e.function() == Elementary::abs && e[0] == a;
  return as_power(e).second == 0.5 && as_power(e[0]) == std::pair(a, 2.0);
}

// Formulas also write sign(a) as a/abs(a) or a/sqrt(a²), or upside down. As a quotient it would have no value at 0, and
// its slope would be all rounding. If the quotient holds such a pair of factors, this gives it with the sign instead.
std::optional<Expr> with_sign(Expr dividend, Expr divisor) {
  constexpr std::size_t kMostFactors = 16;
  Vector below = flatten(divisor, Op::mul);
  Vector above = flatten(dividend, Op::mul);
  if (std::max(above.size(), below.size()) > kMostFactors) return std::nullopt;
  const Expr one = divisor.graph().constant(1);
  const auto product = [one](const Vector& all) {
    return std::accumulate(all.begin(), all.end(), one, std::multiplies());
  };
  for (Expr& upper : above) {
    for (Expr& lower : below) {
      if (!is_magnitude_of(lower, upper) && !is_magnitude_of(upper, lower)) continue;
      upper = apply(Elementary::sign, std::min(upper, lower));
      lower = one;
      return product(above) / product(below);
    }
  }
  return std::nullopt;
}

}  // namespace

bool is_whole(double number) { return std::isfinite(number) && number == std::trunc(number); }

std::pair<Expr, double> as_power(Expr e) {
  if (e.op() == Op::pow && e[1].is_constant()) return {e[0], e[1].value()};
  return {e, 1};
}

Expr operator+(Expr a, Expr b) {
  if (a.is_constant() && b.is_constant()) return a.graph().constant(a.value() + b.value());
  if (a.is(0)) return b;
  if (b.is(0)) return a;
  // Like terms merge only when their coefficients are numbers: u + u·expm1(z) must not become (1 + expm1(z))·u.
  const int tier = std::max(tier_of(a), tier_of(b));
  const Scaled left = split_at(a, tier);
  const Scaled right = split_at(b, tier);
  if (left.rest == right.rest && left.coefficient.is_constant() && right.coefficient.is_constant()) {
    return (left.coefficient.value() + right.coefficient.value()) * left.rest;
  }
  return commutative(Op::add, a, b);
}

Expr operator*(Expr a, Expr b) {
  Graph& graph = a.graph();
  if (a.is_constant() && b.is_constant()) return graph.constant(a.value() * b.value());
  if (a.is(0) || b.is(1)) return a;
  if (b.is(0) || a.is(1)) return b;
  const int tier = std::max(tier_of(a), tier_of(b));
  const Scaled left = split_at(a, tier);
  const Scaled right = split_at(b, tier);
  const Expr coefficient = left.coefficient * right.coefficient;
  Expr rest = left.rest.is(1) ? right.rest : left.rest;
  if (!left.rest.is(1) && !right.rest.is(1)) {
    const auto [left_base, left_exponent] = as_power(left.rest);
    const auto [right_base, right_exponent] = as_power(right.rest);
    if (left_base == right_base) return coefficient * pow(left_base, left_exponent + right_exponent);
    rest = commutative(Op::mul, left.rest, right.rest);
  }
  if (coefficient.is(0)) return coefficient;
  return coefficient.is(1) ? rest : graph.make(Op::mul, {coefficient, rest});
}

Expr operator/(Expr a, Expr b) {
  if (a.is_constant() && b.is_constant()) return a.graph().constant(a.value() / b.value());
  const std::optional<Expr> signed_quotient = b.is_constant() ? std::nullopt : with_sign(a, b);
  return signed_quotient ? *signed_quotient : a * pow(b, -1);
}

Expr pow(Expr base, Expr exponent) {
  Graph& graph = base.graph();
  if (exponent.is_constant()) {
    const double power = exponent.value();
    if (base.is_constant()) return graph.constant(std::pow(base.value(), power));
    if (power == 0) return graph.constant(1);
    if (power == 1) return base;
    // (a^b)^k = a^(bk) holds for whole k alone: sqrt(x^2) is not x.
    const auto [inner, inner_power] = as_power(base);
    if (inner != base && is_whole(power)) return pow(inner, inner_power * power);
  }
  return graph.make(Op::pow, {base, exponent});
}

Expr apply(Elementary function, Expr a, Expr b) {
  const FunctionRules& rules = rules_of(function);
  if (rules.arity == 1) b = a;
  if (rules.definition != nullptr) return rules.definition({}, a, b);
  Graph& graph = a.graph();
  if (a.is_constant() && b.is_constant()) return graph.constant(value_of(function, a.value(), b.value()));
  return rules.arity == 1 ? graph.make(Op::elementary, {a}, function) : graph.make(Op::elementary, {a, b}, function);
}

Expr abs(Expr a) { return a.is_constant() ? a.graph().constant(std::abs(a.value())) : a.graph().make(Op::abs, {a}); }

Expr positive(Expr a, contact_status beyond) {
  if (a.is_constant() && a.value() > 0) return a;
  return a.graph().make(Op::positive, {a}, Elementary::exp, beyond);
}

Expr select(Expr test, Expr then, Expr otherwise) {
  if (test.is_constant()) return test.value() > 0 ? then : otherwise;
  return then == otherwise ? then : test.graph().make(Op::select, {test, then, otherwise});
}

Expr sum(Graph& graph, std::vector<Expr> terms) {
  constexpr std::size_t kRun = 8;
  if (terms.empty()) return graph.constant(0);
  while (terms.size() > 1) {
    std::vector<Expr> partial_sums;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      if (i % kRun == 0) {
        partial_sums.push_back(terms[i]);
      } else {
        partial_sums.back() = partial_sums.back() + terms[i];
      }
    }
    terms = std::move(partial_sums);
  }
  return terms.front();
}

Vector operator+(const Vector& a, const Vector& b) {
  Vector result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) result[i] = a[i] + b[i];
  return result;
}

Vector operator-(const Vector& a, const Vector& b) { return a + b.front().graph().constant(-1) * b; }

Vector operator*(Expr scale, const Vector& a) {
  Vector result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) result[i] = scale * a[i];
  return result;
}

Vector joined(Vector first, const Vector& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Vector slice(const Vector& all, std::size_t first, std::size_t count) {
  return {all.data() + first, all.data() + first + count};
}

Expr dot(const Vector& a, const Vector& b) {
  Vector products(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) products[i] = a[i] * b[i];
  return sum(a.front().graph(), std::move(products));
}

}  // namespace contact
