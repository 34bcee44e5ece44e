// Finds out whether two functions of p are multiples of one another, as p²/(2m) and σp² are. If they are, then
// T₁ + u·T₂ is a single Bernoulli piece.
#pragma once

#include <optional>

#include "symbolic/polynomial.hpp"

namespace contact {

// The two functions are first·common and second·common. The multipliers `first` and `second` are free of the state.
struct Proportion {
  Expr first;
  Expr second;
  Expr common;
};

// Returns nothing if no proportion is found. The result never divides by a parameter that neither function divides by,
// since that parameter may be zero.
std::optional<Proportion> proportion(Graph& graph, const Polynomial& first, const Polynomial& second);

}  // namespace contact
