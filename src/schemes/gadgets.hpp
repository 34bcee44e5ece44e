// A gadget builds the flow of a bracket [A, B] from the flows of A and B alone. A(τ) is the flow of A for the time τ,
// and in a product the leftmost flow runs first.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "geometry/jet.hpp"

namespace contact {

enum class Gadget : std::uint8_t { basic, symmetric, yoshida, conjugate };

// A flow, as a function that gives the image of the coordinates after any duration.
using Flow = std::function<Jet(Expr duration)>;

// Approximates the flow of [A, B] for a time τ of either sign, by one of the paper's three gadgets. They are made of
// G(ε) = A(ε) B(ε) A(−ε) B(−ε), which is exp(ε²[A, B] + O(ε³)):
//   basic       G(ε),                  ε² = |τ|      of order ½
//   symmetric   G(ε) G(−ε),            ε² = |τ|/2    of order 1
//   yoshida     G(aε) G(bε) G(aε),     ε² = |τ|      of order 1, with 2a² + b² = 1 and 2a³ + b³ = 0
Jet commutator(Gadget gadget, const Flow& a, const Flow& b, Expr tau);

// The conjugate gadget is not in the paper. Let B be strict, and let A_b be the Hamiltonian A, evaluated after the flow
// of B for the time b. Then A_b has the flow B(b) A(τ) B(−b), and [A, B] = −dA_b/db at b = 0. If A_b is a polynomial in
// b, a central difference gives that derivative exactly: [A, B] = Σ weight·A_shift. This is one term of that sum.
struct Conjugation {
  double shift;
  double weight;
};

// The terms of the sum for a polynomial in b of this degree. The shifts are evenly spaced, and the largest is `reach`.
std::vector<Conjugation> conjugations(std::size_t degree, double reach);

}  // namespace contact
