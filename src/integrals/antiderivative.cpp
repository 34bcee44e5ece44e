#include "integrals/antiderivative.hpp"

#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/simplify.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

constexpr double kMaxPower = 100;
constexpr double kMaxDenominatorDegree = 8;
constexpr int kMaxDepth = 3;  // of integrations by parts and expansions

std::optional<Expr> integral_of_sum(Expr f, int depth);
std::optional<Expr> integral_of_product(Graph& graph, const Monomial& factors, int depth);

Expr action_of(Expr e) { return e.graph().symbol(role::action); }

// The integral of f(v)^exponent by v.
std::optional<Expr> integral_by_argument(Expr f, double exponent) {
  if (f.function() == Elementary::exp) return pow(f, exponent) / exponent;
  const FunctionRules& rules = rules_of(f.function());
  FunctionRule integral = nullptr;
  if (exponent == 1) integral = rules.integral;
  if (exponent == 2) integral = rules.integral_of_square;
  if (exponent == -2) integral = rules.integral_of_inverse_square;
  return integral == nullptr ? std::nullopt : std::optional(apply_rule(integral, f));
}

// If the product equals c·dv/du for some c that does not depend on u, returns c.
std::optional<Expr> multiple_of_slope(const Monomial& product, Expr v) {
  const Expr slope = derivative(v, action_of(v));
  if (!slope.depends_on(role::action)) return product.empty() && !slope.is(0) ? std::optional(1 / slope) : std::nullopt;
  const Polynomial terms = expand(slope);
  if (terms.size() != 1) return std::nullopt;
  const Monomial ratio = product / terms.begin()->first;
  if (!factors_with(ratio, role::action).empty()) return std::nullopt;
  return to_expression(v.graph(), ratio) / terms.begin()->second;
}

// Integrates a product of the form f(v)·dv/du by substituting v. Each factor is tried as f(v).
std::optional<Expr> by_substitution(const Monomial& factors) {
  for (const auto& [base, exponent] : factors) {
    const Monomial others = factors / Monomial{{base, exponent}};
    if (const std::optional<Expr> c = multiple_of_slope(others, base)) {
      return *c * (exponent == -1 ? log_magnitude(base) : pow(base, exponent + 1) / (exponent + 1));
    }
    if (base.op() != Op::elementary) continue;
    const std::optional<Expr> c = multiple_of_slope(others, base[0]);
    const std::optional<Expr> integral = integral_by_argument(base, exponent);
    if (c && integral) return *c * *integral;
  }
  return std::nullopt;
}

// Whether integration by parts simplifies this factor. It does for logarithms and inverse functions, whose derivatives
// are algebraic.
bool yields_to_parts(Expr base, double exponent) {
  return is_function_with(&FunctionRules::has_algebraic_slope, base) && exponent >= 1 && is_whole(exponent);
}

std::optional<Expr> integral_of_one_factor(int power, Expr base, double exponent, int depth) {
  const Expr u = action_of(base);
  if (is_affine(base)) {
    // The formula for a power of a·u + b divides by a. So a polynomial is left to be multiplied out, unless a = 1.
    if (exponent > 0 && is_whole(exponent) && !slope_of(base).is(1)) return std::nullopt;
    return integral_of_linear(power, base, base.graph().constant(exponent));
  }
  if (base.op() == Op::pow && !base[1].depends_on(role::action) && is_affine(base[0]) && is_whole(exponent)) {
    return integral_of_linear(power, base[0], exponent * base[1]);
  }
  if (polynomial_degree(base, role::action) == 2) return integral_of_quadratic(power, base, exponent);
  if (!yields_to_parts(base, exponent)) return std::nullopt;
  if (base[0] != u && is_affine(base[0])) {
    // Substitute w = au + b, so that a does not enter the quadratics that integration by parts leads to.
    const Expr a = slope_of(base[0]);
    const Expr in_w = pow(u - at_zero(base[0]), power) * pow(apply(base.function(), u), exponent);
    const std::optional<Expr> integral = integral_of_sum(to_expression(u.graph(), expand(in_w, role::action)), depth);
    return integral ? std::optional(substitute({*integral}, {u}, {base[0]}).front() / pow(a, power + 1)) : std::nullopt;
  }
  const Expr raised = pow(u, power + 1) / (power + 1);
  const std::optional<Expr> rest = integral_of_sum(raised * derivative(pow(base, exponent), u), depth + 1);
  return rest ? std::optional(raised * pow(base, exponent) - *rest) : std::nullopt;
}

// Splits a product of the reciprocals of two affine functions v and w into partial fractions, using the identity
// 1 = (w'v − v'w)/(w'v(0) − v'w(0)).
std::optional<Expr> by_partial_fractions(Graph& graph, const Monomial& factors, int depth) {
  Vector below;
  double degree = 0;
  for (const auto& [base, exponent] : factors) {
    if (exponent > 0 || !is_whole(exponent) || !is_affine(base)) continue;
    below.push_back(base);
    degree -= exponent;
  }
  if (below.size() < 2 || degree > kMaxDenominatorDegree) return std::nullopt;
  const Expr v = below[0];
  const Expr w = below[1];
  const Expr determinant = simplified(slope_of(w) * at_zero(v) - slope_of(v) * at_zero(w));
  if (!determinant.is_constant() || determinant.is(0)) return std::nullopt;
  const std::optional<Expr> first = integral_of_product(graph, factors * Monomial{{v, 1}}, depth);
  const std::optional<Expr> second = integral_of_product(graph, factors * Monomial{{w, 1}}, depth);
  if (!first || !second) return std::nullopt;
  return (slope_of(w) * *first - slope_of(v) * *second) / determinant;
}

// Rewrites each factor c^v as exp(v·log c).
Monomial with_exponentials(const Monomial& factors) {
  Monomial rewritten;
  for (const auto& [base, exponent] : factors) {
    const bool is_exponential = base.op() == Op::pow && !base[0].depends_on(role::action);
    rewritten = rewritten * Monomial{{is_exponential ? exp(log(base[0]) * base[1]) : base, exponent}};
  }
  return rewritten;
}

std::optional<Expr> integral_of_product(Graph& graph, const Monomial& factors, int depth) {
  const Integrand f(with_exponentials(factors));
  if (f.others.empty()) return pow(graph.symbol(role::action), f.power + 1) / (f.power + 1);
  std::optional<Expr> found = integral_of_waves(f);
  if (!found && f.others.size() == 1) {
    found = integral_of_one_factor(f.power, f.others[0].first, f.others[0].second, depth);
  }
  if (!found) found = by_partial_fractions(graph, factors, depth);
  if (found) return found;

  const Expr product = to_expression(graph, factors);
  const Expr expanded = to_expression(graph, expand(product, role::action));
  if (expanded != product) found = integral_of_sum(expanded, depth + 1);
  return found ? found : by_substitution(factors);
}

std::optional<Expr> integral_of_sum(Expr f, int depth) {
  if (depth > kMaxDepth) return std::nullopt;
  Graph& graph = f.graph();
  Vector terms;
  for (const auto& [monomial, number] : expand(f)) {
    const std::optional<Expr> integral = integral_of_product(graph, factors_with(monomial, role::action), depth);
    if (!integral) return std::nullopt;
    terms.push_back(number * to_expression(graph, factors_without(monomial, role::action)) * *integral);
  }
  return sum(graph, terms);
}

}  // namespace

Integrand::Integrand(const Monomial& term) {
  for (const auto& [base, exponent] : factors_with(term, role::action)) {
    if (base.op() == Op::symbol && is_whole(exponent) && exponent > 0 && exponent <= kMaxPower) {
      power = static_cast<int>(exponent);
    } else {
      others.emplace_back(base, exponent);
    }
  }
}

Expr slope_of(Expr w) { return simplified(derivative(w, action_of(w))); }

Expr at_zero(Expr w) { return substitute({w}, {action_of(w)}, {w.graph().constant(0)}).front(); }

bool is_affine(Expr w) { return polynomial_degree(w, role::action) == 1 && !slope_of(w).is(0); }

std::optional<Expr> antiderivative(Expr f) { return integral_of_sum(f, 0); }

}  // namespace contact
