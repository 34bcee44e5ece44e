#include "plan/split/monomial_pieces.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "flows/flows.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

// Multiplied out, (x − 100)²(x + 1)p is a small difference of large monomials, and the error of a splitting grows with
// the size of its pieces. So a term is multiplied out only if the sizes of the new coefficients add up to no more than
// this multiple of its own.
constexpr double kMaxGrowth = 100;

// A monomial without its coefficient C: the power of u, and the powers of x_i and p_i for each momentum that occurs.
struct Shape {
  ShiftedPower action;
  std::vector<ConjugatePair> pairs;

  // Shapes are sorted by their exponents first, so that the order of the pieces does not depend on how H was written.
  bool operator<(const Shape& other) const { return key() < other.key(); }

 private:
  std::pair<std::vector<double>, Vector> key() const {
    std::pair<std::vector<double>, Vector> key{{action.exponent.value()}, {action.base, action.exponent}};
    for (const auto& [index, position, k] : pairs) {
      key.first.insert(key.first.end(), {static_cast<double>(index), k, position.exponent.value()});
      key.second.insert(key.second.end(), {position.base, position.exponent});
    }
    return key;
  }
};

using Coefficients = std::map<Shape, Polynomial>;

// Records the factor base^exponent as the power of one coordinate. On entry, power.base is that coordinate. Returns
// false if the coordinate has a power already, or if the base is not a·coordinate + b with a number a.
bool take_power(ShiftedPower& power, Expr base, double exponent) {
  const Expr coordinate = power.base;
  Expr m = base.graph().constant(exponent);
  if (base.op() == Op::pow && !base[1].depends_on(role::state) && !base[1].is_constant() && is_whole(exponent)) {
    m = exponent * base[1];
    base = base[0];
  }
  if (!power.exponent.is(0) || symbols_in({base}, role::state) != Vector{coordinate}) return false;
  const Expr slope = derivative(base, coordinate);
  if (!slope.is_constant() || slope.is(0)) return false;
  power = {base, m};
  return true;
}

// Adds number·term to the coefficient of its shape. Returns false if the term is not a monomial.
bool place_monomial(const Jet& z, Coefficients& coefficients, const Monomial& term, double number) {
  const Expr zero = z.u.graph().constant(0);
  std::map<std::size_t, ConjugatePair> pairs;
  for (const auto& [base, exponent] : factors_with(term, role::momentum)) {
    if (base.op() != Op::symbol) return false;
    pairs[base.index()] = {base.index(), {z.x[base.index()], zero}, exponent};
  }
  Shape shape{{z.u, zero}, {}};
  Monomial coefficient;
  for (const auto& [base, exponent] : factors_without(term, role::momentum)) {
    const Vector x = symbols_in({base}, role::position);
    const auto paired = std::find_if(x.begin(), x.end(), [&pairs](Expr e) { return pairs.count(e.index()) != 0; });
    if (base.depends_on(role::action)) {
      if (!take_power(shape.action, base, exponent)) return false;
    } else if (paired == x.end()) {
      coefficient.emplace_back(base, exponent);
    } else if (!take_power(pairs[paired->index()].position, base, exponent)) {
      return false;
    }
  }
  for (const auto& pair : pairs) shape.pairs.push_back(pair.second);
  coefficients[shape].add(coefficient, number);
  return true;
}

// Places the term as it is, or else multiplied out. Returns "" on success, and otherwise the reason for the user.
std::string place_or_expand(const Jet& z, Coefficients& coefficients, const Monomial& term, double number) {
  const Expr value = number * to_expression(z.u.graph(), term);
  if (calls_procedure(value)) return fmt::format("the term \"{}\" holds a callback", to_text(value));
  if (place_monomial(z, coefficients, term, number)) return "";
  double size = 0;
  for (const auto& [part, share] : expand(value, role::state)) {
    if (!place_monomial(z, coefficients, part, share)) {
      return fmt::format("the term \"{}\" has no exact flow", to_text(value));
    }
    size += std::abs(share);
  }
  if (size <= kMaxGrowth * std::abs(number)) return "";
  return fmt::format("multiplied out, the term \"{}\" would be a sum of much larger ones", to_text(value));
}

}  // namespace

Monomials monomial_pieces(const Jet& z, const Polynomial& terms, std::size_t most_pieces) {
  Coefficients coefficients;
  for (const auto& [term, number] : terms) {
    if (std::string obstacle = place_or_expand(z, coefficients, term, number); !obstacle.empty()) return {{}, obstacle};
    if (coefficients.size() > most_pieces) return {{}, fmt::format("there are more than {} monomials", most_pieces)};
  }
  Graph& graph = z.u.graph();
  Monomials monomials;
  for (const auto& [shape, coefficient] : coefficients) {
    if (coefficient.empty()) continue;
    const Expr c = to_expression(graph, coefficient);
    Expr h = c * pow(shape.action.base, shape.action.exponent);
    for (const auto& [i, position, k] : shape.pairs) h = h * pow(position.base, position.exponent) * pow(z.p[i], k);
    monomials.pieces.push_back(
        frozen_piece("monomial", h, monomial(z, c, shape.action, shape.pairs, graph.symbol(role::duration))));
  }
  return monomials;
}

}  // namespace contact
