// Derivatives along one direction, by forward accumulation. Unlike a gradient, they pass through every procedure.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// The variations of the roots when each seed varies by the given amount. A seed may be any node, and all other symbols
// stay fixed.
Vector tangents(const Vector& roots, const Vector& seeds, const Vector& variations);

}  // namespace contact
