#include "symbolic/print.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "error/error.hpp"
#include "symbolic/elementary_rules.hpp"
#include "symbolic/procedure.hpp"
#include "symbolic/spline.hpp"

namespace contact {
namespace {

using Factor = std::pair<Expr, double>;

// A term as it is written: sign, number, the factors above the line and those below.
struct Fraction {
  bool negative = false;
  double above_number = 1;
  double below_number = 1;
  std::vector<Factor> above;
  std::vector<Factor> below;
};

// Coefficients come first, then x, p and u.
int rank_as_factor(Expr e) {
  if (e.depends_on(role::action)) return 4;
  if (e.depends_on(role::momentum)) return 3;
  if (e.depends_on(role::position)) return 2;
  return e.depends_on(role::time) ? 1 : 0;
}

// The kinetic terms come first, then the potential, then u.
int rank_as_term(Expr e) {
  if (e.depends_on(role::momentum)) return e.depends_on(role::action) ? 1 : 0;
  if (e.depends_on(role::action)) return 3;
  return e.depends_on(role::position) ? 2 : 4;
}

// The denominator with which to print a number as a fraction, if there is one. Fractions are used for ½ to ⅑, and for
// simple fractions whose decimals would not end. Every number is within rounding of some fraction of large integers, so
// those do not count as simple.
std::optional<double> denominator_of(double number) {
  constexpr double kMaxDenominator = 1e6;
  constexpr double kMaxProduct = 1e9;  // of the numerator and the denominator
  double before = 0;
  double below = 1;
  // The denominators of the continued fraction.
  for (double rest = number; below < kMaxDenominator && std::round(number * below) / below != number;) {
    rest = 1 / (rest - std::floor(rest));
    before = std::exchange(below, std::floor(rest) * below + before);
  }
  if (!(below < kMaxDenominator) || below == 1 || number * below * below > kMaxProduct) return std::nullopt;
  const bool small_unit = below < 10 && std::round(number * below) == 1;
  return small_unit || fmt::formatted_size("{}", number) > 15 ? std::optional(below) : std::nullopt;
}

Fraction as_fraction(Expr term) {
  Fraction fraction;
  Vector factors = flatten(term, Op::mul);
  std::stable_sort(factors.begin(), factors.end(),
                   [](Expr a, Expr b) { return rank_as_factor(a) < rank_as_factor(b); });
  for (const Expr factor : factors) {
    const auto [base, exponent] = as_power(factor);
    if (factor.is_constant()) {
      fraction.negative = factor.value() < 0;
      fraction.above_number = std::abs(factor.value());
    } else {
      (exponent > 0 ? fraction.above : fraction.below).emplace_back(base, std::abs(exponent));
    }
  }
  if (const std::optional<double> below = factors.size() > 1 ? denominator_of(fraction.above_number) : std::nullopt) {
    fraction.above_number = std::round(fraction.above_number * *below);
    fraction.below_number = *below;
  }
  return fraction;
}

class Printer {
 public:
  explicit Printer(std::size_t limit) : limit_(limit) {}

  std::string text() const { return excerpt(text_, limit_); }

  void write_sum(Expr e) {
    Vector terms = flatten(e, Op::add);
    std::stable_sort(terms.begin(), terms.end(), [](Expr a, Expr b) { return rank_as_term(a) < rank_as_term(b); });
    for (std::size_t i = 0; i < terms.size() && !is_full(); ++i) {
      const Fraction fraction = as_fraction(terms[i]);
      if (i > 0) text_ += fraction.negative ? " - " : " + ";
      if (i == 0 && fraction.negative) text_ += '-';
      write_product(fraction.above_number, fraction.above);
      const std::size_t below = fraction.below.size() + (fraction.below_number == 1 ? 0 : 1);
      if (below == 0) continue;
      text_ += below == 1 ? "/" : "/(";
      write_product(fraction.below_number, fraction.below);
      if (below > 1) text_ += ')';
    }
  }

 private:
  bool is_full() const { return text_.size() > limit_; }

  void write_product(double number, const std::vector<Factor>& factors) {
    const bool shows_number = number != 1 || factors.empty();
    if (shows_number) text_ += fmt::format("{}", number);
    for (std::size_t i = 0; i < factors.size() && !is_full(); ++i) {
      if (i > 0 || shows_number) text_ += '*';
      const auto [base, exponent] = factors[i];
      if (exponent == 0.5) {
        write_call("sqrt", {base});
      } else if (exponent == 1 && base.op() == Op::pow && !base[1].is_constant()) {
        write_atom(base[0]);
        text_ += '^';
        write_atom(base[1]);
      } else {
        write_atom(base);
        if (exponent != 1) text_ += fmt::format("^{}", exponent);
      }
    }
  }

  void write_atom(Expr e) {
    switch (e.op()) {
      case Op::symbol: text_ += e.graph().name(e.roles(), e.index()); break;
      case Op::constant: text_ += e.value() < 0 ? fmt::format("({})", e.value()) : fmt::format("{}", e.value()); break;
      case Op::elementary: write_function(e); break;
      case Op::abs: write_call("abs", {e[0]}); break;
      case Op::positive: write_call("positive", {e[0]}); break;
      case Op::select: write_select(e); break;
      case Op::argument:
      case Op::call:
      case Op::result: write_result(e); break;
      case Op::add:
      case Op::mul:
      case Op::pow: write_call("", {e}); break;
    }
  }

  // The derivatives of a table F are printed as F' and F''.
  void write_function(Expr e) {
    if (is_spline(e)) {
      const auto [table, reading] = key_of(e[1]);
      const std::size_t primes = reading <= Spline::Reading::third_derivative ? static_cast<std::size_t>(reading) : 0;
      return write_call(table->name() + std::string(primes, '\''), {e[0]});
    }
    write_call(rules_of(e.function()).name, e.arity() == 1 ? Vector{e[0]} : Vector{e[0], e[1]});
  }

  // The formula language has no select. In a result that must parse again, a select can only be the guard for a zero
  // exponent in the derivative of a power, and that guard is left out.
  void write_select(Expr e) {
    if (e[0].op() == Op::abs && e[2].is(0)) return write_atom(e[1]);
    write_call("select", {e[0], e[1], e[2]});
  }

  // If a procedure has several results, each is printed with its number, as name[2].
  void write_result(Expr e) {
    const Procedure& procedure = *e.graph().procedures()[e.graph().site_of(e).procedure];
    text_ += procedure.name();
    if (e.position() > 0 || procedure.slope(1, 0)) text_ += fmt::format("[{}]", e.position() + 1);
  }

  void write_call(std::string_view name, const Vector& arguments) {
    text_ += name;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      text_ += i == 0 ? "(" : ", ";
      write_sum(arguments[i]);
    }
    text_ += ')';
  }

  std::size_t limit_;
  std::string text_;
};

}  // namespace

std::string to_text(Expr e, std::size_t limit) {
  Printer printer(limit);
  printer.write_sum(e);
  return printer.text();
}

std::string checked_length(std::string formula) {
  if (formula.size() > kMaxFormulaBytes) {
    throw Error(CONTACT_ERROR_LIMIT, "the result has more than the {} bytes that a formula may have", kMaxFormulaBytes);
  }
  return formula;
}

std::string to_formula(Expr e) {
  for (const Expr node : nodes_below({e})) {
    if (node.is_constant() && !std::isfinite(node.value())) {
      throw Error(CONTACT_ERROR_NOT_FINITE, "a number in the result overflows");
    }
  }
  return checked_length(to_text(e, kMaxFormulaBytes));
}

}  // namespace contact
