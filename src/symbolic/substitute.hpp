// Expressions at another point.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The roots, with each of the symbols replaced by its value, all at once.
Vector substitute(const Vector& roots, const Vector& symbols, const Vector& values);

}  // namespace contact
