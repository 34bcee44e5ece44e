#include "geometry/depth_one.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "geometry/classes.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxBrackets = 1000;
constexpr double kMaxDegree = 100;

// A tower holds the coefficient of p^k followed by as many of its repeated integrals in u as are needed.
// Differentiating those by x gives the integrals for the terms of lower degree, so only the terms of H itself are ever
// integrated.
using Tower = Vector;

// The tower of each monomial p^k. The key begins with −|k|, so the highest degree comes first.
using Towers = std::map<std::pair<double, Monomial>, Tower>;

void add_to(Towers& towers, const Monomial& momenta, const Tower& tower) {
  Tower& total = towers[{-total_degree(momenta), momenta}];
  total.resize(std::max(total.size(), tower.size()), tower.front().graph().constant(0));
  for (std::size_t r = 0; r < tower.size(); ++r) total[r] = total[r] + tower[r];
}

// How many repeated integrals of this coefficient are needed. Each step down in degree takes one more integral, and one
// more derivative by a position whose momentum is in the monomial. The descent ends at degree 1, or when those
// derivatives vanish.
std::size_t integrals_needed(Graph& graph, const Monomial& coefficient, const Monomial& momenta) {
  if (total_degree(momenta) < 2) return 0;
  const Expr h = to_expression(graph, coefficient);
  double derivatives = 0;
  for (const Expr x : symbols_in({h}, role::position)) {
    for (const auto& [p, exponent] : momenta) derivatives += p.index() == x.index() ? exponent : 0;
  }
  if (!to_expression(graph, factors_with(coefficient, role::action)).depends_on(role::position)) {
    derivatives = std::min(derivatives, polynomial_degree(h, role::position));
  }
  return static_cast<std::size_t>(std::min(total_degree(momenta) - 1, derivatives + 1));
}

// Adds a term that is a polynomial in p to the towers. Returns false if an integral that it needs has no closed form.
bool add_term(Towers& towers, Expr term, Integrals form) {
  Graph& graph = term.graph();
  for (const auto& [momenta, coefficient] : coefficients_in(term, role::momentum)) {
    for (const auto& [monomial, number] : expand(coefficient)) {
      const auto tower = repeated_integrals(graph, monomial, integrals_needed(graph, monomial, momenta), form);
      if (!tower) return false;
      add_to(towers, momenta, graph.constant(number) * *tower);
    }
  }
  return true;
}

bool is_polynomial_in_p(Expr term) {
  const double degree = polynomial_degree(term, role::momentum);
  if (std::isfinite(degree) && degree > kMaxDegree) {
    throw Error(CONTACT_ERROR_LIMIT, "the term \"{}\" has degree {} in p, and the depth-one form takes up to {}",
                to_text(term), degree, kMaxDegree);
  }
  return std::isfinite(degree);
}

Expr collected(Expr e) { return to_expression(e.graph(), expand(e)); }

// Adds the remainder g_x·∇p^k to the towers of the next lower degree.
void add_lower_terms(Towers& towers, const Monomial& momenta, const Tower& tower) {
  for (const auto& [p, exponent] : momenta) {
    const Expr x = p.graph().symbol(role::position, p.index());
    Tower lower;
    for (std::size_t r = 1; r < tower.size(); ++r) {
      lower.push_back(collected(exponent / (1 - total_degree(momenta)) * derivative(tower[r], x)));
    }
    if (!std::all_of(lower.begin(), lower.end(), [](Expr e) { return e.is(0); })) {
      add_to(towers, momenta / Monomial{{p, 1}}, lower);
    }
  }
}

}  // namespace

bool has_depth_one_form(Graph& graph, const Monomial& term) {
  const Expr value = to_expression(graph, term);
  if (belongs(value, Class::strict) || belongs(value, Class::prolonged)) return true;
  Towers unused;
  return is_polynomial_in_p(value) && add_term(unused, value, Integrals::written);
}

DepthOne depth_one(Expr hamiltonian, Integrals form) {
  Graph& graph = hamiltonian.graph();
  Vector strict;
  Vector prolonged;
  Towers towers;
  for (const auto& [monomial, number] : expand(hamiltonian)) {
    const Expr term = number * to_expression(graph, monomial);
    if (belongs(term, Class::prolonged)) {
      prolonged.push_back(term);
    } else if (belongs(term, Class::strict)) {
      strict.push_back(term);
    } else if (!is_polynomial_in_p(term) || !add_term(towers, term, form)) {
      throw Error(CONTACT_ERROR_OPTION,
                  "the term \"{}\" has no depth-one form, since {}; add surrogate=chebyshev degree=N box=LO:HI",
                  to_text(term),
                  is_polynomial_in_p(term) ? "no closed form is known for the integrals of its coefficient in u"
                                           : "it depends on u and is not a polynomial in p");
    }
  }

  std::vector<Commutator> brackets;
  // Terms of lower degree are inserted later in the map than the current one, so the loop still reaches them.
  for (const auto& [key, tower] : towers) {
    const Monomial& momenta = key.second;
    if (total_degree(momenta) < 2) {
      prolonged.push_back(tower.front() * to_expression(graph, momenta));
    } else if (tower.size() > 1) {
      const Expr g = collected(tower[1] / (1 - total_degree(momenta)));
      if (!g.is(0)) brackets.push_back({g, momenta});
      add_lower_terms(towers, momenta, tower);
    }
    if (brackets.size() > kMaxBrackets) {
      throw Error(CONTACT_ERROR_LIMIT, "the depth-one form has more than {} brackets", kMaxBrackets);
    }
  }
  return {sum(graph, strict), collected(sum(graph, prolonged)), brackets};
}

}  // namespace contact
