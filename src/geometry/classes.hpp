// The two subalgebras. H is strict if H_u = 0, and prolonged if it is affine in p.
#pragma once

#include <cstdint>
#include <optional>

#include "geometry/jet.hpp"

namespace contact {

enum class Class : std::uint8_t { strict, prolonged };

// Whether H is of the class as it is written.
bool belongs(Expr hamiltonian, Class of);

struct Membership {
  Expr hamiltonian;              // the same function, multiplied out if only that shows that it belongs
  std::optional<Expr> offender;  // a term that keeps it out
};

Membership membership(Expr hamiltonian, Class of);

// The degree of H as a polynomial in p, once terms have cancelled, and infinity if it is none.
double degree_in_p(Expr hamiltonian);

// x' = g(x, u), u' = −f(x, u), for a prolonged H = f + g·p.
Vector base_rates(const Jet& z, Expr hamiltonian);

}  // namespace contact
