// Expressions as text.
#pragma once

#include <string>

#include "symbolic/graph.hpp"

namespace contact {

// The expression in the formula language. A text longer than `limit` bytes is cut there, and ends in "...".
std::string to_text(Expr e, std::size_t limit = 160);

}  // namespace contact
