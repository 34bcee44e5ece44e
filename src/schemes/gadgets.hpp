// Gadgets: the flow of a bracket [A, B], from the flows of A and B alone. Products are in time order.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "geometry/jet.hpp"

namespace contact {

enum class Gadget : std::uint8_t { basic, symmetric, yoshida, conjugate };

// The image of the coordinates after a duration.
using Flow = std::function<Jet(Expr duration)>;

// One of the first three, for a time τ of either sign. They are made of G(ε) = A(ε) B(ε) A(−ε) B(−ε), which is
// exp(ε²[A, B] + O(ε³)):
//   basic       G(ε),                  ε² = |τ|      of order ½
//   symmetric   G(ε) G(−ε),            ε² = |τ|/2    of order 1
//   yoshida     G(aε) G(bε) G(aε),     ε² = |τ|      of order 1, with 2a² + b² = 1 and 2a³ + b³ = 0
Jet commutator(Gadget gadget, const Flow& a, const Flow& b, Expr tau);

// The conjugate gadget. For a strict B, A_b = A∘Φ_B^b has the flow B(b) A(τ) B(−b), and [A, B] = −dA_b/db at b = 0.
// If A_b is a polynomial in b, a central difference is exact: [A, B] = Σ weight·A_shift.
struct Conjugation {
  double shift;
  double weight;
};

// For a polynomial of that degree, with shifts up to `reach`.
std::vector<Conjugation> conjugations(std::size_t degree, double reach);

}  // namespace contact
