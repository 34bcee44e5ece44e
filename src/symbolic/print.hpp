// Expressions as text.
#pragma once

#include <string>

#include "symbolic/graph.hpp"

namespace contact {

// The expression in the formula language. A text longer than `limit` bytes is cut there, and ends in "...".
std::string to_text(Expr e, std::size_t limit = 160);

inline constexpr std::size_t kMaxFormulaBytes = 4'000'000;

// Returns the formula, or refuses it if it is longer than the parser accepts.
std::string checked_length(std::string formula);

// The whole expression, as text that the parser accepts.
std::string to_formula(Expr e);

}  // namespace contact
