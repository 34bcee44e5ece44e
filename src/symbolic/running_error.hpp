// Bounds on the rounding errors of expressions, as expressions (Wilkinson's running error analysis).
//
// They show where a formula cancels: 1 − cos(x) has the rounding of a number near 1, however small it is itself.
#pragma once

#include <cstdint>

#include "symbolic/expression.hpp"

namespace contact {

// Whether the state and the time count as exact, or as rounded themselves.
enum class Inputs : std::uint8_t { exact, rounded };

// One bound for each root. What is free of the state and of time counts as exact, since its error never changes.
Vector running_errors(const Vector& roots, Inputs inputs);

}  // namespace contact
