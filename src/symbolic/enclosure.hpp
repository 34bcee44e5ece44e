// Interval arithmetic on expressions. From a range for each symbol, it finds a range that holds every value which an
// expression can take. That range may be wider than need be.
#pragma once

#include <optional>

#include "symbolic/expression.hpp"

namespace contact {

// The numbers from middle − radius to middle + radius. Either is NaN or infinite where nothing is known, as near a
// pole.
struct Enclosure {
  Expr middle;
  Expr radius;
};

// `known` must have the enclosures of all the symbols of the root. There is no result if the root has an operation
// for which no rule is known.
std::optional<Enclosure> enclose(Expr root, ExprMap<Enclosure> known);

// Positive where the enclosure does not hold 0, with a margin for rounding.
Expr clearance(const Enclosure& range);

}  // namespace contact
