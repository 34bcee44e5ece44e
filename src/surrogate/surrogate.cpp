#include "surrogate/surrogate.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "geometry/classes.hpp"
#include "geometry/depth_one.hpp"
#include "surrogate/fit.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/print.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

constexpr double kMaxTerms = 10'000;

template <class Predicate>
Monomial factors_where(const Monomial& term, Predicate predicate) {
  Monomial found;
  for (const auto& factor : term) {
    if (predicate(pow(factor.first, factor.second))) found.push_back(factor);
  }
  return found;
}

// The factors of the term that have to become polynomials.
Monomial factors_to_replace(Graph& graph, const Monomial& term, Purpose purpose, std::size_t degree) {
  const Expr value = to_expression(graph, term);
  if (belongs(value, Class::strict) || belongs(value, Class::prolonged)) return {};
  const auto is_rough_in = [](Roles role) { return [=](Expr f) { return std::isinf(polynomial_degree(f, role)); }; };
  Monomial in_p = factors_where(term, is_rough_in(role::momentum));
  if (purpose == Purpose::conjugation) {
    const Vector momenta = symbols_in({value}, role::momentum);
    return in_p * factors_where(term / in_p, [&](Expr f) { return std::isinf(degree_along(f, momenta)); });
  }
  const Monomial in_u = factors_where(term / in_p, is_rough_in(role::action));
  const Vector symbols = symbols_in({to_expression(graph, in_p)}, role::state);
  if (in_u.empty() || std::pow(degree + 1, symbols.size()) > kMaxTerms) return in_p;

  // The others stay if they have their integrals beside the polynomial that will replace the first. What has as many as
  // this degree needs has them all.
  constexpr std::size_t kTellingDegree = 8;
  Expr rest = to_expression(graph, term / in_p);
  for (const Expr symbol : symbols) {
    rest = rest * (1 + symbol) * pow(symbol, static_cast<double>(std::min(degree, kTellingDegree) - 1));
  }
  for (const auto& part : expand(rest)) {
    if (!has_depth_one_form(graph, part.first)) return in_p * in_u;
  }
  return in_p;
}

std::vector<Axis> axes_of(const Vector& functions, const SurrogateRequest& request, Purpose purpose) {
  std::map<std::size_t, Expr> symbols;
  for (const Expr symbol : symbols_in(functions, role::state)) symbols.emplace(place_of(symbol), symbol);
  std::vector<Axis> axes;
  for (const auto& [place, symbol] : symbols) {
    const auto named = request.named.find(place);
    if (named == request.named.end() && !request.others) {
      throw Error(CONTACT_ERROR_OPTION, "the surrogate of \"{0}\" needs a box for {1}; add box.{1}=LO:HI",
                  to_text(functions.front()), to_text(symbol));
    }
    const Interval range = named == request.named.end() ? *request.others : named->second;
    const bool plain = purpose != Purpose::flows && symbol.roles() == role::momentum;
    axes.push_back({symbol, range, plain ? 0 : range.low / 2 + range.high / 2});
  }
  return axes;
}

void check(const std::map<Monomial, Vector>& functions, std::size_t degree) {
  double terms = 0;
  for (const auto& group : functions) {
    for (const Expr f : group.second) {
      if (const Vector others = symbols_in({f}, role::time | role::parameter); !others.empty()) {
        throw Error(CONTACT_ERROR_OPTION,
                    "the surrogate of \"{}\" cannot hold {}: parameters and t may only multiply it; write a number "
                    "in its place, or use lift=gauss",
                    to_text(f), to_text(others.front()));
      }
      const std::size_t variables = symbols_in({f}, role::state).size();
      terms += std::pow(degree + 1, variables);
      if (terms > kMaxTerms) {
        throw Error(CONTACT_ERROR_LIMIT,
                    "with degree={} in the {} variables of \"{}\", the surrogate has {:.3g} terms, and the limit is "
                    "{}; use a lower degree, or lift=gauss",
                    degree, variables, to_text(f), terms, kMaxTerms);
      }
    }
  }
}

}  // namespace

double degree_along(Expr f, const Vector& momenta) {
  Graph& graph = f.graph();
  Vector moving{graph.symbol(role::action)};
  for (const Expr p : momenta) moving.push_back(graph.symbol(role::position, p.index()));
  const Vector marks = graph.fresh_symbols(role::tangent, moving.size());
  return polynomial_degree(substitute({f}, moving, marks).front(), role::tangent);
}

Surrogate approximate(Expr hamiltonian, const SurrogateRequest& request, Purpose purpose) {
  Graph& graph = hamiltonian.graph();
  Polynomial total;
  std::map<Monomial, Vector> functions;  // to replace, by what multiplies them
  for (const auto& [term, number] : expand(hamiltonian)) {
    const Monomial rough = factors_to_replace(graph, term, purpose, request.degree);
    if (rough.empty()) {
      total.add(term, number);
    } else {
      functions[term / rough].push_back(number * to_expression(graph, rough));
    }
  }
  check(functions, request.degree);
  if (functions.empty()) return {hamiltonian, request.named, {"no term needs one, so H is exact"}};

  Surrogate surrogate{{}, request.named, {}};
  for (const auto& [multiplier, summands] : functions) {
    Polynomial polynomial;
    for (const Expr f : summands) polynomial += fit(f, axes_of({f}, request, purpose), request.basis, request.degree);
    for (const auto& [powers, number] : polynomial) total.add(multiplier * powers, number);

    const Expr f = sum(graph, summands);
    for (const Axis& axis : axes_of(summands, request, purpose))
      surrogate.box.emplace(place_of(axis.symbol), axis.range);
    const Extent error = extent_on(surrogate.box, to_expression(graph, polynomial) - f);
    surrogate.report.push_back(fmt::format(
        "{} of degree {} for {}{}: error {:.2e}, and {:.2e} in its gradient", name_of(request.basis), request.degree,
        to_text(f),
        multiplier.empty() ? "" : fmt::format(", which {} multiplies", to_text(to_expression(graph, multiplier))),
        error.value, error.gradient));
  }
  surrogate.hamiltonian = to_expression(graph, total);
  return surrogate;
}

}  // namespace contact
