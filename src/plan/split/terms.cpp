#include "plan/split/terms.hpp"

#include "symbolic/degree.hpp"

namespace contact {
namespace {

// Offers every term of `e` to the function `place`, which either files the term in `sorted` or declines it. There is
// one round for each entry of `levels`, which names the kinds of variable in which products are multiplied out. A round
// works on the terms that were declined so far, and is undone unless it leaves fewer of them. Returns the terms that
// are left.
template <class Sorted, class Place>
Polynomial place_terms(Expr e, std::initializer_list<Roles> levels, Sorted& sorted, Place place) {
  std::optional<Polynomial> left;
  for (const Roles open : levels) {
    Sorted trial = sorted;
    Polynomial declined;
    for (const auto& [monomial, number] : expand(e, open)) {
      if (!place(e.graph(), trial, monomial, number)) declined.add(monomial, number);
    }
    if (left && declined.size() >= left->size()) continue;
    sorted = std::move(trial);
    left = std::move(declined);
    if (left->empty()) break;
    e = to_expression(e.graph(), *left);
  }
  return *left;
}

// Whether the product is a single coordinate, such as u or p_i, to this power.
bool is_symbol_to(const Monomial& factors, double exponent) {
  if (factors.size() != 1 || factors[0].first.op() != Op::symbol || factors[0].second != exponent) return false;
  const Graph::Degrees degrees = factors[0].first.graph().degrees_of(factors[0].first);
  return degrees.polynomial == 1 && degrees.homogeneous == 1;
}

// Whether f = w(u)^m with w affine. The exponents 1 and 2 are left to the flow of a quadratic f(u), which can take
// other terms into the same piece.
bool is_affine_power(Expr f) {
  return f.op() == Op::pow && !f[1].depends_on(role::state) && !f[1].is(2) &&
         polynomial_degree(f[0], role::action) == 1;
}

// Adds the term number·monomial to the member of `terms` whose form it has. Returns false if there is none, as for a
// factor sin(x·u) that mixes two kinds of variable, or for a term with both x and p.
bool place_term(Graph& graph, Terms& terms, const Monomial& monomial, double number) {
  const Monomial in_x = factors_with(monomial, role::position);
  const Monomial in_u = factors_with(monomial, role::action);
  const Monomial in_p = factors_with(monomial, role::momentum);
  const bool separated = in_x.size() + in_u.size() + in_p.size() == factors_with(monomial, role::state).size();
  if (!separated || (!in_x.empty() && !in_p.empty())) return false;

  const Monomial without_u = factors_without(monomial, role::action);
  if (in_u.empty()) {
    Polynomial& free_of_p = in_x.empty() ? terms.constant : terms.potential;
    (in_p.empty() ? free_of_p : terms.kinetic).add(monomial, number);
  } else if (is_symbol_to(in_p, 1)) {
    terms.velocity[in_p[0].first.index()].add(factors_without(monomial, role::momentum), number);
  } else if (!in_p.empty()) {
    const std::optional<Expr> degree = homogeneous_degree(to_expression(graph, in_p), role::momentum);
    if (!degree || !is_symbol_to(in_u, 1)) return false;
    terms.bernoulli[*degree].add(without_u, number);
  } else if (is_symbol_to(in_u, 1)) {
    (in_x.empty() ? terms.damping : terms.friction).add(without_u, number);
  } else if (in_x.empty() && is_symbol_to(in_u, 2)) {
    terms.quadratic.add(without_u, number);
  } else {
    const Expr f = to_expression(graph, in_u);
    if (!in_x.empty() || !is_affine_power(f)) return false;
    terms.powers[f].add(without_u, number);
  }
  return true;
}

bool place_by_degree(Graph& graph, std::map<Expr, Polynomial>& parts, const Monomial& monomial, double number) {
  const std::optional<Expr> degree = homogeneous_degree(to_expression(graph, monomial), role::momentum);
  if (degree) parts[*degree].add(monomial, number);
  return degree.has_value();
}

template <class Key>
void drop_empty(std::map<Key, Polynomial>& groups) {
  for (auto group = groups.begin(); group != groups.end();) {
    group = group->second.empty() ? groups.erase(group) : std::next(group);
  }
}

}  // namespace

bool Terms::empty() const {
  return constant.empty() && potential.empty() && damping.empty() && friction.empty() && quadratic.empty() &&
         powers.empty() && kinetic.empty() && velocity.empty() && bernoulli.empty() && rest.empty();
}

Terms sort_terms(Expr hamiltonian) {
  Terms terms;
  terms.rest =
      place_terms(hamiltonian, {0, role::momentum, role::momentum | role::action, role::any}, terms, place_term);
  drop_empty(terms.powers);
  drop_empty(terms.velocity);
  drop_empty(terms.bernoulli);
  return terms;
}

std::optional<std::map<Expr, Polynomial>> homogeneous_parts(Graph& graph, const Polynomial& kinetic) {
  std::map<Expr, Polynomial> parts;
  if (!place_terms(to_expression(graph, kinetic), {0, role::momentum}, parts, place_by_degree).empty()) {
    return std::nullopt;
  }
  drop_empty(parts);
  return parts;
}

}  // namespace contact
