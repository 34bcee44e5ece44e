// Finds that two functions of p are multiples of one another.
#pragma once

#include <optional>

#include "symbolic/polynomial.hpp"

namespace contact {

// first·common and second·common are the two functions. The multipliers are free of the state.
struct Proportion {
  Expr first;
  Expr second;
  Expr common;
};

// Never divides by a parameter that the two functions do not divide by, since it may be zero.
std::optional<Proportion> proportion(Graph& graph, const Polynomial& first, const Polynomial& second);

}  // namespace contact
