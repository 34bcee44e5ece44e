// Bounds on the rounding errors of expressions, as expressions (Wilkinson's running error analysis).
//
// They show where a formula loses digits by cancellation. For example, 1 − cos(x) has the rounding error of a number
// near 1, however small its own value is.
#pragma once

#include <cstdint>

#include "symbolic/expression.hpp"

namespace contact {

// Whether the state and the time count as exact, or as rounded themselves.
enum class Inputs : std::uint8_t { exact, rounded };

// One bound for each root. A part that depends on neither the state nor time counts as exact, since its error is the
// same throughout a run. `further` may give some subexpressions an error beyond their own.
Vector running_errors(const Vector& roots, Inputs inputs, const ExprMap<Expr>& further = {});

}  // namespace contact
