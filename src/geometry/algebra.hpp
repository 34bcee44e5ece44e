// The Lie algebra of contact Hamiltonians. Time and parameters are constants to it.
#pragma once

#include "geometry/jet.hpp"

namespace contact {

// {f, g} = f_p·g_x − f_x·g_p
Expr poisson(Expr f, Expr g);

// E f = f − p·f_p
Expr euler(Expr f);

// The contact-Jacobi bracket [f, g] = {f, g} + f_u E g − g_u E f
Expr bracket(Expr f, Expr g);

// The rates of (x, u, p):   H_p,   −E H,   −H_x − p H_u
Vector vector_field(const Jet& z, Expr hamiltonian);

}  // namespace contact
