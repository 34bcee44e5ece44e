// Replaces the factors that keep a Hamiltonian from its depth-one form by polynomials on a box.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "surrogate/request.hpp"
#include "symbolic/polynomial.hpp"

namespace contact {

// What the surrogate is for.
enum class Purpose : std::uint8_t {
  flows,
  brackets,    // which need plain powers of p
  conjugation  // which also needs polynomial coefficients
};

struct Surrogate {
  Expr hamiltonian;
  Box box;                          // on the variables that were approximated in, and those that the request named
  std::vector<std::string> report;  // a line for each function that was replaced, with its measured errors
};

// Refuses, before any work, what would have too many terms.
Surrogate approximate(Expr hamiltonian, const SurrogateRequest& request, Purpose purpose);

// The degree of f as a polynomial along the flow of these momenta, which moves u and their own positions.
double degree_along(Expr f, const Vector& momenta);

}  // namespace contact
