// Repeated integrals in u.
#pragma once

#include <cstdint>
#include <optional>

#include "symbolic/polynomial.hpp"

namespace contact {

// The integral of a function of a·u + b divides by a, which may be zero, as in sin(x·u).
enum class Integrals : std::uint8_t {
  written,  // the closed form, which the formula language can express
  regular,  // for gadgets: from u = 0 where that is safe, and free of that division where a·u is small
};

// The term, its antiderivative, that one's, and so on: count + 1 in all, if they have closed forms.
std::optional<Vector> repeated_integrals(Graph& graph, const Monomial& term, std::size_t count, Integrals form);

}  // namespace contact
