#include "surrogate/rebase.hpp"

namespace contact {
namespace {

Expr chebyshev(Expr p, Interval range, double degree) {
  const Expr s = (2 * p - (range.low + range.high)) / (range.high - range.low);
  Expr before = p.graph().constant(1);
  Expr now = s;
  for (int k = 1; k < static_cast<int>(degree); ++k) before = std::exchange(now, 2 * s * now - before);
  return now;
}

// The b whose highest term is a multiple of these momenta. E p^k = (1 − |k|)p^k.
Polynomial basis_function(Graph& graph, const Monomial& momenta, const Box& box) {
  Expr product = graph.constant(1);
  for (const auto& [p, exponent] : momenta) product = product * chebyshev(p, box.at(place_of(p)), exponent);
  Polynomial b;
  for (const auto& [powers, number] : coefficients_in(product, role::momentum)) {
    if (total_degree(powers) >= 2) b.add(powers, number.value() / (1 - total_degree(powers)));
  }
  return b;
}

}  // namespace

std::vector<std::pair<Expr, Expr>> in_chebyshev_basis(const std::vector<Commutator>& brackets, const Box& box) {
  std::map<std::pair<double, Monomial>, Polynomial> left;  // g, with the highest degree first
  for (const auto& [g, momenta] : brackets) left[{-total_degree(momenta), momenta}] = expand(g);

  std::vector<std::pair<Expr, Expr>> pairs;
  for (const auto& [key, g] : left) {
    if (g.empty()) continue;
    Graph& graph = brackets.front().g.graph();
    const Polynomial b = basis_function(graph, key.second, box);
    double leading = 1;
    for (const auto& [powers, number] : b) leading = powers == key.second ? number : leading;
    for (const auto& [powers, number] : b) {
      if (powers == key.second) continue;
      for (const auto& [term, share] : g) left[{-total_degree(powers), powers}].add(term, -share * number / leading);
    }
    pairs.emplace_back(to_expression(graph, g) / leading, to_expression(graph, b));
  }
  return pairs;
}

}  // namespace contact
