#include "integrals/repeated.hpp"

#include <algorithm>
#include <cmath>

#include "integrals/antiderivative.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/quadrature.hpp"
#include "symbolic/simplify.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

// If the slope a of an argument a·u + b is smaller than this, the closed form contains a constant of integration that
// is much larger than the integral from 0, and subtracting that constant loses digits.
constexpr double kGentleSlope = 0.25;

std::optional<Vector> closed_forms(Expr f, std::size_t count) {
  Vector integrals{f};
  while (integrals.size() <= count) {
    const std::optional<Expr> next = antiderivative(integrals.back());
    if (!next) return std::nullopt;
    integrals.push_back(simplified(*next));
  }
  return integrals;
}

bool is_function_of_one(Expr e) { return e.op() == Op::elementary && e.arity() == 1; }

// The w of a factor that is a power of w, or of an elementary function of w.
Expr argument_of(Expr base) { return is_function_of_one(base) || base.op() == Op::pow ? base[0] : base; }

Expr with_argument(Expr base, Expr w) {
  if (is_function_of_one(base)) return apply(base.function(), w);
  return base.op() == Op::pow ? pow(w, base[1]) : w;
}

// How far the argument of the factor base^exponent can move from b before the factor becomes singular. It is 0 if that
// is not known. For a function with no singularity it is 4, since a Gauss rule has a limited range even then.
double reach_of(Expr base, double exponent, Expr b) {
  const bool whole = is_whole(exponent);
  const bool positive = b.is_constant() && b.value() > 0;
  if (base.op() == Op::pow) return positive && !base[1].depends_on(role::action) ? b.value() : 0;
  if (!is_function_of_one(base)) return positive || (b.is_constant() && whole) ? std::abs(b.value()) : 0;
  const FunctionRules& rules = rules_of(base.function());
  switch (whole && exponent >= 0 ? rules.regular : rules.regular_reciprocal) {
    case FunctionRules::Region::everywhere: return 4;
    case FunctionRules::Region::positive: return positive ? b.value() : 0;
    case FunctionRules::Region::unit_disc: return b.is(0) ? 1 : 0;
    case FunctionRules::Region::unknown: break;
  }
  return 0;
}

// The largest |a·u| up to which a Gauss rule integrates these factors to round-off. It is 0, so that no quadrature is
// used, unless all the factors have the same argument a·u + b and a may be small.
double radius_of(const Monomial& factors) {
  if (factors.empty()) return 0;
  const Expr w = argument_of(factors.front().first);
  if (!is_affine(w)) return 0;
  if (const Expr a = slope_of(w); a.is_constant() && std::abs(a.value()) >= kGentleSlope) return 0;
  double reach = HUGE_VAL;
  double degree = 0;
  for (const auto& [base, exponent] : factors) {
    if (argument_of(base) != w || (base == w && exponent > 0 && is_whole(exponent))) return 0;
    reach = std::min(reach, reach_of(base, exponent, at_zero(w)));
    degree += std::abs(exponent);
  }
  return reach / (4 * std::max(1.0, degree));
}

// Whether to take the integrals from u = 0. That needs factors which are known to be smooth there. The integrals of a
// polynomial are left as they are.
bool starts_at_zero(const Monomial& factors) {
  const auto is_regular = [](const auto& factor) {
    const Expr w = argument_of(factor.first);
    return is_affine(w) && reach_of(factor.first, factor.second, at_zero(w)) > 0;
  };
  const auto is_polynomial = [](const auto& factor) {
    return std::isfinite(polynomial_degree(pow(factor.first, factor.second), role::action));
  };
  return std::all_of(factors.begin(), factors.end(), is_regular) &&
         !std::all_of(factors.begin(), factors.end(), is_polynomial);
}

// Subtracts from the r-th integral its Taylor polynomial of degree r − 1 at u = 0. Those polynomials cancel in an exact
// bracket, but the error of a gadget grows with their size.
Vector from_zero(const Vector& integrals) {
  Graph& graph = integrals.front().graph();
  Vector result = integrals;
  for (std::size_t r = 1; r < integrals.size(); ++r) {
    Expr taylor = graph.constant(1);
    for (std::size_t i = 0; i < r; ++i) {
      result[r] = result[r] - taylor * at_zero(integrals[r - i]);
      taylor = taylor * graph.symbol(role::action) / static_cast<double>(i + 1);
    }
  }
  return result;
}

// The r-th integral from 0 is u^r ∫ (1 − s)^(r−1)/(r − 1)! · f(su) ds, over 0 < s < 1.
Expr by_quadrature(Expr f, std::size_t r, int power) {
  const Expr u = f.graph().symbol(role::action);
  const Quadrature rule = gauss_legendre(8 + (r + static_cast<std::size_t>(power)) / 2);
  Vector terms;
  for (std::size_t j = 0; j < rule.nodes.size(); ++j) {
    long double weight = rule.weights[j];
    for (std::size_t i = 1; i < r; ++i) weight *= (1 - rule.nodes[j]) / static_cast<long double>(i);
    terms.push_back(static_cast<double>(weight) * substitute({f}, {u}, {static_cast<double>(rule.nodes[j]) * u})[0]);
  }
  return pow(u, static_cast<double>(r)) * sum(f.graph(), terms);
}

// The integrals by quadrature where |a·u| is below the radius, and in closed form elsewhere. Both branches of a select
// are computed and differentiated. So where the quadrature is used, the closed form is given the harmless values a = 1
// and u = 0.
std::optional<Vector> regular_forms(Graph& graph, const Monomial& term, std::size_t count, double radius) {
  const Integrand integrand(term);
  const Expr u = graph.symbol(role::action);
  const Expr w = argument_of(integrand.others.front().first);
  const Expr a = graph.fresh_symbols(role::tangent, 1).front();
  Expr general = to_expression(graph, factors_without(term, role::action)) * pow(u, integrand.power);
  for (const auto& [base, exponent] : integrand.others) {
    general = general * pow(with_argument(base, at_zero(w) + a * u), exponent);
  }
  const std::optional<Vector> closed = closed_forms(general, count);
  if (!closed) return std::nullopt;

  const Expr near = radius - abs(slope_of(w) * u);
  const Vector far{select(near, graph.constant(1), slope_of(w)), select(near, graph.constant(0), u)};
  Vector integrals = substitute(from_zero(*closed), {a, u}, far);
  integrals.front() = to_expression(graph, term);
  for (std::size_t r = 1; r <= count; ++r) {
    integrals[r] = select(near, by_quadrature(integrals.front(), r, integrand.power), integrals[r]);
  }
  return integrals;
}

}  // namespace

std::optional<Vector> repeated_integrals(Graph& graph, const Monomial& term, std::size_t count, Integrals form) {
  if (form == Integrals::written) return closed_forms(to_expression(graph, term), count);
  const Monomial others = Integrand(term).others;
  if (const double radius = radius_of(others); radius > 0) return regular_forms(graph, term, count, radius);
  const std::optional<Vector> closed = closed_forms(to_expression(graph, term), count);
  return closed && starts_at_zero(others) ? from_zero(*closed) : closed;
}

}  // namespace contact
