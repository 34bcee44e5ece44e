// The two subalgebras. H is strict if H_u = 0, and prolonged if it is affine in p.
#pragma once

#include <cstdint>
#include <optional>

#include "geometry/jet.hpp"

namespace contact {

enum class Class : std::uint8_t { strict, prolonged };

// Whether H belongs to the class as it is written, before any terms have cancelled.
bool belongs(Expr hamiltonian, Class of);

struct Membership {
  Expr hamiltonian;              // the same function, multiplied out if only that shows that it belongs
  std::optional<Expr> offender;  // a term that is not of the class, if H does not belong
};

Membership membership(Expr hamiltonian, Class of);

// The degree of H as a polynomial in p after terms have cancelled, or infinity if it is not a polynomial.
double degree_in_p(Expr hamiltonian);

// The rates x' = g(x, u) and u' = −f(x, u) of a prolonged Hamiltonian H = f + g·p.
Vector base_rates(const Jet& z, Expr hamiltonian);

}  // namespace contact
