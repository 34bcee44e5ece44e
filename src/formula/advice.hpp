// Hints on what to write in place of a likely slip. Where a text has two readings, a hint names both, since following a
// hint must never give a formula that runs and means something else.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "symbolic/elementary_rules.hpp"
#include "symbolic/graph.hpp"

namespace contact {

// Factors that were typed with no operator between them, as in 2m.
struct Juxtaposition {
  static constexpr std::size_t kMostOthers = 6;

  std::string first;
  std::vector<std::string> others;
  bool divides = false;  // The first follows a "/".
  std::string exponent;  // what the first ends in, if that is an exponent with no brackets
};

std::string advice_on_juxtaposition(const Juxtaposition& found);

// "a*b" in quotation marks, or both readings of /a b if the first factor divides.
std::string product_readings(std::string_view first, std::string_view second, bool divides);

// For name(...), where the name is no function. `product` is how to write it as a product, or "" if it cannot be one.
std::string advice_on_function(std::string_view name, const std::string& product, const Vocabulary& vocabulary);

// "one argument", "two arguments" and so on.
std::string counted_arguments(std::size_t count);

// For a call with the wrong number of arguments. It begins with a semicolon, unless it is empty.
std::string advice_on_arguments(const FunctionRules& function);

// If the name of a parameter looks like a slip for a variable, a constant or a product, as q does for x and γu for γ*u,
// returns a hint on what to write instead. Otherwise returns "". The graph has the other parameters.
std::string advice_on_parameter(std::string_view name, const Graph& graph);

// For a caller who sets a name that is no parameter. It begins with a full stop, unless it is empty.
std::string advice_on_setting(std::string_view name, const Graph& graph);

}  // namespace contact
