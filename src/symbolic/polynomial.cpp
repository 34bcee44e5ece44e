#include "symbolic/polynomial.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>

#include "error/error.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr std::size_t kMaxSummands = 500'000;
constexpr std::size_t kMaxProducts = 200'000;  // multiplications of one term by another

Monomial to_monomial(const std::map<Expr, double>& exponents) {
  Monomial monomial;
  std::copy_if(exponents.begin(), exponents.end(), std::back_inserter(monomial),
               [](const auto& factor) { return factor.second != 0; });
  return monomial;
}

Roles group_of(Expr e) { return e.roles() & role::state; }

// Whether e holds more than one of x, u and p.
bool is_mixed(Expr e) { return (group_of(e) & (group_of(e) - 1U)) != 0; }

class Expansion {
 public:
  Expansion(Roles open, bool is_of_model)
      : open_(open), is_of_model_(is_of_model), budget_(is_of_model ? kMaxProductsOfModel : kMaxProducts) {}

  Polynomial of_sum(Expr e) {
    Polynomial total;
    const Vector terms = flatten(e, Op::add);
    if (terms.size() > kMaxSummands) {
      throw Error(CONTACT_ERROR_LIMIT, "written out, a sum has {} terms, and the limit is {}", terms.size(),
                  kMaxSummands);
    }
    for (const Expr term : terms) total += of_product(term);
    return total;
  }

 private:
  bool must_open(Expr e) const {
    const Roles roles = e.depends_on(role::state) ? group_of(e) : e.roles();
    return is_mixed(e) || (roles & open_) != 0;
  }

  Polynomial of_product(Expr e) {
    double number = 1;
    std::map<Expr, double> exponents;
    gather_factors(e, 1, number, exponents);
    const Monomial factors = to_monomial(exponents);

    std::map<Roles, int> factors_in_group;
    for (const auto& [base, exponent] : factors) ++factors_in_group[group_of(base)];

    Monomial atoms;
    Monomial sums;
    for (const auto& [base, exponent] : factors) {
      // A sum that is the only factor of its group is multiplied out at no cost in operations or accuracy.
      const bool linear = exponent == 1 && group_of(base) != 0 && factors_in_group[group_of(base)] == 1;
      const bool opens = base.op() == Op::add && exponent > 0 && is_whole(exponent) && (linear || must_open(base));
      (opens ? sums : atoms).emplace_back(base, exponent);
    }

    Polynomial product(atoms, number);
    for (const auto& [base, exponent] : sums) {
      const std::optional<Polynomial> terms = of_factor(base);
      const std::optional<Polynomial> next = terms ? times_power(product, *terms, exponent) : std::nullopt;
      if (!next) return {factors, number};
      product = *next;
    }
    return product;
  }

  // Through its definitions, a model may use one sum exponentially often. So there, a sum is multiplied out only once,
  // and stays whole when too many terms have been repeated.
  std::optional<Polynomial> of_factor(Expr sum) {
    if (!is_of_model_) return of_sum(sum);
    const auto* known = expanded_.find(sum);
    if (known == expanded_.end()) return expanded_.emplace(sum, of_sum(sum)).first->second;
    if (known->second.size() > repeats_) return std::nullopt;
    repeats_ -= known->second.size();
    return known->second;
  }

  void gather_factors(Expr e, double power, double& number, std::map<Expr, double>& exponents) const {
    for (const Expr factor : flatten(e, Op::mul)) {
      const auto [base, exponent] = as_power(factor);
      if (base.is_constant()) {
        number *= std::pow(base.value(), power);
      } else if (base.op() == Op::mul && is_whole(exponent) && (must_open(base) || std::abs(exponent) <= 2)) {
        gather_factors(base, power * exponent, number, exponents);
      } else {
        exponents[base] += power * exponent;
      }
    }
  }

  // The expansion of product · factor^exponent, or nothing if it would take more multiplications than are left.
  std::optional<Polynomial> times_power(Polynomial product, const Polynomial& factor, double exponent) {
    if (exponent > kMaxExponent) return std::nullopt;
    for (int done = 0; done < static_cast<int>(exponent); ++done) {
      // Multiplying terms that have many factors counts as several multiplications.
      const std::size_t length = product.empty() ? 0 : product.begin()->first.size() / kLongTerm;
      const std::size_t work =
          product.size() * factor.size() * (length + (product.size() > 1 && factor.size() > 1 ? 1 : 0));
      if (work > budget_) return std::nullopt;
      budget_ -= work;
      Polynomial next;
      for (const auto& [left, a] : product) {
        for (const auto& [right, b] : factor) next.add(left * right, a * b);
      }
      product = std::move(next);
    }
    return product;
  }

  // Beyond this the binomial coefficients are so large that the expanded form would lose its digits to cancellation.
  static constexpr double kMaxExponent = 16;
  static constexpr std::size_t kLongTerm = 32;  // factors
  static constexpr std::size_t kMaxRepeats = 2000;

  // The inverse of a full mass matrix is not worth multiplying out, and would use up the larger budget every time.
  static constexpr std::size_t kMaxProductsOfModel = 10'000;

  Roles open_;
  bool is_of_model_;
  std::size_t budget_;
  std::size_t repeats_ = kMaxRepeats;
  ExprMap<Polynomial> expanded_;
};

using Coefficients = std::map<Monomial, Expr>;

void add_term(Coefficients& total, const Monomial& monomial, Expr coefficient) {
  const auto [term, is_new] = total.emplace(monomial, coefficient);
  if (!is_new) term->second = term->second + coefficient;
}

Coefficients product_of(const Coefficients& a, const Coefficients& b, std::size_t& budget) {
  if (a.size() * b.size() > budget) throw Error(CONTACT_ERROR_LIMIT, "the polynomial is too large to multiply out");
  budget -= a.size() * b.size();
  Coefficients product;
  for (const auto& left : a) {
    for (const auto& right : b) add_term(product, left.first * right.first, left.second * right.second);
  }
  return product;
}

}  // namespace

Monomial operator*(const Monomial& a, const Monomial& b) {
  Monomial product;
  product.reserve(a.size() + b.size());
  auto left = a.begin();
  for (auto [atom, exponent] : b) {
    while (left != a.end() && left->first < atom) product.push_back(*left++);
    if (left != a.end() && left->first == atom) exponent += left++->second;
    if (exponent != 0) product.emplace_back(atom, exponent);
  }
  product.insert(product.end(), left, a.end());
  return product;
}

Monomial operator/(const Monomial& dividend, Monomial divisor) {
  for (auto& factor : divisor) factor.second = -factor.second;
  return dividend * divisor;
}

double total_degree(const Monomial& monomial) {
  double degree = 0;
  for (const auto& factor : monomial) degree += factor.second;
  return degree;
}

Monomial factors_with(const Monomial& monomial, Roles roles) {
  Monomial kept;
  std::copy_if(monomial.begin(), monomial.end(), std::back_inserter(kept),
               [roles](const auto& factor) { return factor.first.depends_on(roles); });
  return kept;
}

Monomial factors_without(const Monomial& monomial, Roles roles) {
  Monomial kept;
  std::copy_if(monomial.begin(), monomial.end(), std::back_inserter(kept),
               [roles](const auto& factor) { return !factor.first.depends_on(roles); });
  return kept;
}

Expr to_expression(Graph& graph, const Monomial& monomial) {
  Expr product = graph.constant(1);
  for (const auto& [atom, exponent] : monomial) product = product * pow(atom, exponent);
  return product;
}

void Polynomial::add(const Monomial& monomial, double coefficient) {
  const auto term = terms_.emplace(monomial, 0).first;
  term->second += coefficient;
  const double rounding = 4 * kEpsilon * std::abs(coefficient);
  if (std::isfinite(coefficient) && std::abs(term->second) <= rounding) terms_.erase(term);
}

Polynomial& Polynomial::operator+=(const Polynomial& other) {
  for (const auto& [monomial, coefficient] : other) add(monomial, coefficient);
  return *this;
}

Expr to_expression(Graph& graph, const Polynomial& polynomial) {
  Vector coefficients;
  ExprMap<Vector> sharing;
  for (const auto& [monomial, number] : polynomial) {
    const Expr coefficient = number * to_expression(graph, factors_without(monomial, role::state));
    Vector& terms = sharing[coefficient];
    if (terms.empty()) coefficients.push_back(coefficient);
    terms.push_back(to_expression(graph, factors_with(monomial, role::state)));
  }
  Vector terms;
  for (const Expr coefficient : coefficients) terms.push_back(coefficient * sum(graph, sharing[coefficient]));
  return sum(graph, terms);
}

Polynomial expand(Expr e, Roles open) { return Expansion(open, e.graph().vocabulary().model != nullptr).of_sum(e); }

std::map<Monomial, Expr> coefficients_in(Expr e, Roles variables) {
  const auto is_free = [variables](Expr node) { return !node.depends_on(variables); };
  std::size_t budget = kMaxProducts;
  ExprMap<Coefficients> below;
  for (const Expr node : nodes_below({e}, is_free)) {
    Coefficients terms;
    if (is_free(node)) {
      terms = {{{}, node}};
    } else if (node.op() == Op::symbol) {
      terms = {{{{node, 1}}, e.graph().constant(1)}};
    } else if (node.op() == Op::add) {
      terms = below.at(node[0]);
      for (const auto& [monomial, coefficient] : below.at(node[1])) add_term(terms, monomial, coefficient);
    } else if (node.op() == Op::mul) {
      terms = product_of(below.at(node[0]), below.at(node[1]), budget);
    } else {
      terms = below.at(node[0]);
      for (std::size_t k = 1; static_cast<double>(k) < node[1].value(); ++k) {
        terms = product_of(terms, below.at(node[0]), budget);
      }
    }
    below.emplace(node, std::move(terms));
  }
  return below.at(e);
}

}  // namespace contact
