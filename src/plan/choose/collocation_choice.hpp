// What the planner asks before it integrates all of H by collocation.
#pragma once

#include <string>

#include "plan/choose/hamiltonian.hpp"
#include "plan/split/piece.hpp"

namespace contact {

// What the user has said about the pieces that rules collocation out, or "".
std::string collocation_obstacle(const Hamiltonian& hamiltonian, bool split_as_given);

// Whether the planner may choose collocation by itself. H must then be plain formulas, since the cost of a callback is
// not known.
bool suits_collocation(const Hamiltonian& hamiltonian, bool split_as_given);

// Whether the collocation kernel for this H is small enough to be ready in a fraction of a second.
bool is_quick_to_compile(const Hamiltonian& hamiltonian);

// Whether H is of a kind that can be run with no implicit equations: a polynomial in the state, or a small H that is
// affine in p. Such a method never fails to converge, so at a fixed step the planner prefers it.
bool has_explicit_method(const Piece& whole);

// Whether H has a kink or a jump as a function of the state. The equations of a step across it may have no solution.
bool has_kink_of_state(const Piece& whole);

// Whether one flow in closed form takes a step of any size exactly.
bool has_exact_step(const Hamiltonian& hamiltonian);

}  // namespace contact
