// Makes states from values that are given by name, such as "a;b'" for the position a and the velocity of b.
//
// What is not named starts at rest. For a position and for u that means 0. A momentum is 0 too, unless the start is in
// terms of velocities: then the velocities that are not named are 0, and the momenta follow from x' = ∂H/∂p. A start is
// in terms of velocities if it names no momentum, and either names a velocity or belongs to a Lagrangian.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "run/formulas/scope.hpp"
#include "run/state/parameters.hpp"

namespace contact {

// Returns the states of all the members, one after another. `values` has one for each name and member. If momenta must
// be found, the parameters must be set.
//
// An integrator has no count of members. Its start is refused where a mass matrix is singular, whereas a member that
// starts there from rest fails by itself in its first step.
std::vector<double> states_from(std::string_view names, const double* values, std::int64_t length, double t,
                                std::optional<std::size_t> count, const Hamiltonian& hamiltonian, const Plan& plan,
                                const Parameters& parameters);

}  // namespace contact
