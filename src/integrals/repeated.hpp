// Repeated integrals in u.
#pragma once

#include <cstdint>
#include <optional>

#include "symbolic/polynomial.hpp"

namespace contact {

// The integral of a function of a·u + b divides by a, which may be zero, as in sin(x·u). So there are two forms.
enum class Integrals : std::uint8_t {
  written,  // the closed form, which the formula language can express
  regular,  // for gadgets: taken from u = 0 where that is safe, and by quadrature where a·u is small
};

// The term followed by its first `count` repeated integrals, if they all have closed forms.
std::optional<Vector> repeated_integrals(Graph& graph, const Monomial& term, std::size_t count, Integrals form);

}  // namespace contact
