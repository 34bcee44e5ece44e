#include "symbolic/elementary_rules.hpp"

#include "symbolic/expression.hpp"

namespace contact {
namespace {

// The rules of an entry become the body of a constructor, so that they can assign the members by name.
struct TableEntry : FunctionRules {
  constexpr TableEntry(std::string_view function_name, std::size_t arguments) {
    name = function_name;
    arity = arguments;
  }

  static constexpr NarrowFeature wave(FunctionRule of) { return {NarrowFeature::Kind::wave, of}; }
  static constexpr NarrowFeature ridge(FunctionRule of) { return {NarrowFeature::Kind::ridge, of}; }
  static constexpr NarrowFeature peak(FunctionRule of) { return {NarrowFeature::Kind::peak, of}; }
  static constexpr NarrowFeature power(FunctionRule of, double exponent) {
    return {NarrowFeature::Kind::power, of, exponent};
  }
};

#define RULE(...) []([[maybe_unused]] Expr f, [[maybe_unused]] Expr a, [[maybe_unused]] Expr b) { return __VA_ARGS__; }
#define CONTACT_FUNCTION(name, arity, ...)                          \
  struct Entry_##name : TableEntry {                                \
    constexpr Entry_##name() : TableEntry(#name, arity) __VA_ARGS__ \
  };
#define CONTACT_DEFINED CONTACT_FUNCTION
#include "symbolic/elementary_table.hpp"
#undef RULE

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
