#include "symbolic/elementary_rules.hpp"

#include "symbolic/expression.hpp"
#include "symbolic/spline.hpp"

namespace contact {
namespace {

// part/whole, and 0 where the whole is 0. Both branches of a select are computed and differentiated, so the unused one
// divides by 1.
Expr share_of(Expr part, Expr whole) {
  return select(whole, part / select(whole, whole, part.graph().constant(1)), whole);
}

// part/whole², where the square alone might overflow or underflow.
Expr over_squared(Expr part, Expr whole) { return share_of(part, whole) / whole; }

// The weight where a > b, and half of it where they are equal. Elsewhere it is 0, even if the weight is infinite.
Expr where_larger(Expr a, Expr b, Expr weight) {
  return select(a - b, weight, select(b - a, a.graph().constant(0), weight / 2));
}

// The rules of an entry become the body of a constructor, so that they can assign the members by name.
struct TableEntry : FunctionRules {
  constexpr TableEntry(std::string_view function_name, std::size_t arguments) {
    name = function_name;
    arity = arguments;
  }

  static constexpr NarrowFeature wave(FunctionRule of) { return {NarrowFeature::Kind::wave, of}; }
  static constexpr NarrowFeature ridge(FunctionRule of) { return {NarrowFeature::Kind::ridge, of}; }
  static constexpr NarrowFeature peak(FunctionRule of) { return {NarrowFeature::Kind::peak, of}; }
  static constexpr NarrowFeature kink(FunctionRule of) { return {NarrowFeature::Kind::kink, of}; }
  static constexpr NarrowFeature jump(FunctionRule of) { return {NarrowFeature::Kind::jump, of}; }
  static constexpr NarrowFeature knots(FunctionRule of) { return {NarrowFeature::Kind::knots, of}; }
  static constexpr NarrowFeature power(FunctionRule of, double exponent) {
    return {NarrowFeature::Kind::power, of, exponent};
  }
};

#define RULE(...) []([[maybe_unused]] Expr f, [[maybe_unused]] Expr a, [[maybe_unused]] Expr b) { return __VA_ARGS__; }
#define LINK(...) \
  []([[maybe_unused]] Expr f, [[maybe_unused]] Expr a, [[maybe_unused]] Expr b, Expr weight) { return __VA_ARGS__; }
#define CONTACT_FUNCTION(name, arity, ...)                          \
  struct Entry_##name : TableEntry {                                \
    constexpr Entry_##name() : TableEntry(#name, arity) __VA_ARGS__ \
  };
#define CONTACT_DEFINED CONTACT_FUNCTION
#include "symbolic/elementary_table.hpp"
#undef RULE
#undef LINK

constexpr std::array kFunctionRules{
#define CONTACT_FUNCTION(name, ...) FunctionRules(Entry_##name()),
#define CONTACT_DEFINED CONTACT_FUNCTION
#include "symbolic/elementary_table.hpp"
};

}  // namespace

const FunctionRules& rules_of(Elementary function) { return kFunctionRules[static_cast<std::size_t>(function)]; }

std::vector<Elementary> elementary_functions() {
  std::vector<Elementary> functions(kFunctionRules.size());
  for (std::size_t i = 0; i < functions.size(); ++i) functions[i] = static_cast<Elementary>(i);
  return functions;
}

std::optional<Elementary> function_named(std::string_view name) {
  for (std::size_t i = 0; i < kFunctionRules.size(); ++i) {
    const FunctionRules& rules = kFunctionRules[i];
    if (rules.name == name && rules.naming != FunctionRules::Naming::internal) return static_cast<Elementary>(i);
  }
  return std::nullopt;
}

}  // namespace contact
