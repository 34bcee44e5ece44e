// Lifts for a large system, with its sums as loops.
//
// They all work on the homogeneous form K = μH(x, u, P/μ) of lifts/gauss.cpp, which is an ordinary Hamiltonian with the
// positions (x, u) and the momenta (P, −μ). The positions take a step of a Runge-Kutta method with the coefficients a
// and b. The momenta take one with the coefficients â_ij = b_j(1 − a_ji/b_i). Such a pair is symplectic for any K
// (Hairer, Lubich and Wanner, Geometric Numerical Integration, theorem VI.4.6), and it is homogeneous in the momenta,
// so the step is contact.
//
// This gives the same maps as the lifts that are written out. A Gauss method has â = a. The trapezoidal rule gives
// Störmer-Verlet, and Euler's method gives symplectic Euler. If H is affine in p, the positions move by themselves, and
// the momenta follow by the adjoint of their method, which is its prolongation. No matrix is ever formed.
#pragma once

#include <optional>

#include "plan/split/lift_options.hpp"
#include "plan/split/piece.hpp"
#include "plan/sums/atoms.hpp"

namespace contact {

// The piece of a reduced model that this lift integrates. Refuses with CONTACT_ERROR_UNSUPPORTED a lift that is no
// Runge-Kutta method of fixed step, or that does not fit the class of the piece. `order` is for Gauss alone.
Piece looped_lift_piece(Expr hamiltonian, const Lift& lift, int order);

// Moves the state by such a piece, and leaves its conformal factor at the writer's factor_address().
LoopRoutine looped_lift(LoopWriter& writer, const Piece& piece);

}  // namespace contact
