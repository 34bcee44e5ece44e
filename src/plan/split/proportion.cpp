#include "plan/split/proportion.hpp"

#include <algorithm>
#include <cmath>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// A number times a product of factors that are free of the state, such as 2σ/m.
struct Scale {
  double number;
  Monomial factors;
};

// A function of p in a normal form, content·Σ scale·monomial(p), in which the scales share no factor and the first has
// the number 1. Two functions whose scales agree are multiples of one another.
struct Primitive {
  Scale content;
  std::map<Monomial, Scale> scales;
};

// The greatest common divisor of the products: each factor at its lowest exponent. A product that lacks a factor has it
// to the exponent 0, so a denominator of any one product is included.
Monomial shared_factors(const std::vector<Monomial>& terms) {
  std::map<Expr, std::pair<double, std::size_t>> lowest;  // the least exponent, and how many terms hold the factor
  for (const Monomial& term : terms) {
    for (const auto& [atom, exponent] : term) {
      auto& [least, holders] = lowest.try_emplace(atom, exponent, 0).first->second;
      least = std::min(least, exponent);
      ++holders;
    }
  }
  Monomial shared;
  for (const auto& [atom, entry] : lowest) {
    const double exponent = entry.second == terms.size() ? entry.first : std::min(entry.first, 0.0);
    if (exponent != 0) shared.emplace_back(atom, exponent);
  }
  return shared;
}

// Writes a sum as one product, by taking out what its terms share: 2ab + 4ac becomes 2·a·(b + 2c). The sum that remains
// counts as a single factor.
Scale as_scale(Graph& graph, const Polynomial& coefficient) {
  std::vector<Monomial> terms;
  for (const auto& term : coefficient) terms.push_back(term.first);
  Scale shared{coefficient.begin()->second, shared_factors(terms)};
  if (terms.size() == 1) return shared;
  Polynomial rest;
  for (const auto& [monomial, number] : coefficient) {
    rest.add(monomial / shared.factors, number / shared.number);
  }
  return {shared.number, shared.factors * Monomial{{to_expression(graph, rest), 1}}};
}

Primitive primitive_of(Graph& graph, const Polynomial& function) {
  std::map<Monomial, Polynomial> coefficients;
  for (const auto& [monomial, number] : function) {
    coefficients[factors_with(monomial, role::state)].add(factors_without(monomial, role::state), number);
  }
  Primitive primitive;
  std::vector<Monomial> all_factors;
  all_factors.reserve(coefficients.size());
  for (const auto& [monomial, coefficient] : coefficients) {
    all_factors.push_back(primitive.scales.emplace(monomial, as_scale(graph, coefficient)).first->second.factors);
  }
  primitive.content = {primitive.scales.begin()->second.number, shared_factors(all_factors)};
  for (auto& [monomial, scale] : primitive.scales) {
    scale = {scale.number / primitive.content.number, scale.factors / primitive.content.factors};
  }
  return primitive;
}

std::optional<Proportion> compare(Graph& graph, const Polynomial& first, const Polynomial& second) {
  if (first.empty() || second.empty()) return std::nullopt;
  const Primitive a = primitive_of(graph, first);
  const Primitive b = primitive_of(graph, second);
  const auto same = [](const auto& left, const auto& right) {
    const double rounding = 4 * kEpsilon * std::abs(left.second.number);
    return left.first == right.first && left.second.factors == right.second.factors &&
           std::abs(left.second.number - right.second.number) <= rounding;
  };
  if (!std::equal(a.scales.begin(), a.scales.end(), b.scales.begin(), b.scales.end(), same)) return std::nullopt;

  // In a sum such as p1²/m1 + p2²/m2, the content is 1/(m1·m2), and the scales are m2 and m1. Such denominators are
  // given back to the common function, so that each of its terms divides by its own mass alone, as the user wrote it.
  Monomial denominators;
  for (const auto& factor : shared_factors({a.content.factors, b.content.factors})) {
    if (factor.second < 0 && a.scales.size() > 1) denominators.push_back(factor);
  }
  Polynomial common;
  for (const auto& [monomial, scale] : a.scales) common.add(monomial * scale.factors * denominators, scale.number);
  const auto multiplier = [&](const Scale& content) {
    return content.number * to_expression(graph, content.factors / denominators);
  };
  return Proportion{multiplier(a.content), multiplier(b.content), to_expression(graph, common)};
}

}  // namespace

// The functions are compared as they were written, and then once more multiplied out.
std::optional<Proportion> proportion(Graph& graph, const Polynomial& first, const Polynomial& second) {
  if (std::optional<Proportion> found = compare(graph, first, second)) return found;
  constexpr Roles kOpen = role::momentum | role::time | role::parameter;
  return compare(graph, expand(to_expression(graph, first), kOpen), expand(to_expression(graph, second), kOpen));
}

}  // namespace contact
