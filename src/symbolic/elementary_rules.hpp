// What an entry of elementary_table.hpp can say about a function. The parser, the derivatives, the step control, the
// back ends and the integrals all look a function up here.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "symbolic/graph.hpp"

namespace contact {

// Builds an expression from a function f and its arguments a and b. With one argument, b is the same as a.
using FunctionRule = Expr (*)(Expr f, Expr a, Expr b);

// Builds one link of the chain rule: the weight times a slope of f.
using LinkRule = Expr (*)(Expr f, Expr a, Expr b, Expr weight);

// A function can be narrow in time or space, as a pulse or a thin wall is, although its argument is smooth. A run with
// a tolerance does not step over such a feature, because it keeps its steps short enough to resolve the argument. The
// kind says what resolving means, and run/formulas/feature_watch.hpp has the criteria.
struct NarrowFeature {
  enum class Kind : std::uint8_t {
    wave,   // The function oscillates in the argument, as sin does.
    ridge,  // It changes its behaviour where the argument is within about 1 of zero, as tanh does.
    peak,   // It is like exp, so it may also have a peak wherever the argument has a maximum.
    power,  // It is singular where the argument vanishes, as argument^exponent is. A logarithm counts as exponent −1.
    // The other kinds are switches, on which a step ends (run/switches).
    kink,   // Its slope jumps where the argument vanishes, as that of abs does.
    jump,   // Its value jumps there, as that of sign does.
    knots,  // It is a table, which is another cubic between each two knots.
  };

  static constexpr bool is_switch(Kind of) { return of >= Kind::kink; }

  Kind kind = Kind::wave;
  FunctionRule argument = nullptr;
  double exponent = 1;
};

struct FunctionRules {
  enum class Naming : std::uint8_t {
    before_bracket,  // The name means the function only if "(" follows, so a parameter may have the same name.
    reserved,        // No parameter may have the name. Reserving another name would break formulas that work today.
    internal,        // Only the library's own expressions use the function.
  };

  // A set of complex arguments in which a function is known to have no singularity.
  enum class Region : std::uint8_t { unknown, everywhere, positive, unit_disc };  // positive means Re a > 0

  std::string_view name;
  std::size_t arity = 1;
  Naming naming = Naming::before_bracket;
  std::string_view other_name;  // The parser answers this name with a hint to write the proper one.

  // If this is given, the function is replaced by this expression in a and b, and no other rule applies.
  FunctionRule definition = nullptr;

  // ---- Every function without a definition needs these two.

  std::array<FunctionRule, 2> slopes{};  // ∂f/∂a and ∂f/∂b
  std::array<NarrowFeature, 2> features{};

  // It has a kink, or a second derivative that is infinite at a point where the function itself is finite.
  bool is_rough = false;

  // ---- How the function behaves in floating point.

  // If weight·slope may give 0/0 or 0·∞ where it has a limit, or may overflow needlessly: a way to compute it that does
  // not. It need not be a formula that can be printed.
  std::array<LinkRule, 2> guarded{};

  // It grows exponentially. In a denominator, as in 1/cosh(a), its overflow must not turn a derivative into NaN.
  bool overflows = false;

  // It decays exponentially, so its rounding error is never less than the smallest normal number.
  bool underflows = false;

  // It reaches 1 or −1 and never goes beyond. A vector form may, by rounding, and then sqrt(1 − f) would have no value.
  bool stays_within_one = false;

  // If the domain ends where the slope is infinite, as that of asin does: the expression e with |slope| = 1/√e.
  FunctionRule edge = nullptr;

  // ---- Integrals, for functions of one argument. Without them, a term such as f(u)·p² has no depth-one form.

  FunctionRule integral = nullptr;                    // ∫ f da
  FunctionRule integral_of_square = nullptr;          // ∫ f² da
  FunctionRule integral_of_inverse_square = nullptr;  // ∫ da/f²
  bool has_algebraic_slope = false;                   // Integration by parts then removes the function.
  Region regular = Region::unknown;
  Region regular_reciprocal = Region::unknown;  // The same for 1/f and for the roots of f.
};

const FunctionRules& rules_of(Elementary function);

// All the functions, in the order of the table.
std::vector<Elementary> elementary_functions();

// The function that formulas call by this name, which is given in lower case.
std::optional<Elementary> function_named(std::string_view name);

// Applies a rule to the node f of an elementary function.
inline Expr apply_rule(FunctionRule rule, Expr f) { return rule(f, f[0], f[f.arity() - 1]); }

// Whether e is the node of an elementary function that has this property or rule.
template <class Member>
bool is_function_with(Member FunctionRules::*member, Expr e) {
  return e.op() == Op::elementary && rules_of(e.function()).*member != Member{};
}

}  // namespace contact
