// The equations of motion of a Hamiltonian, for people to read.
#pragma once

#include <string>

#include "plan/choose/hamiltonian.hpp"

namespace contact {

// What contact_integrator_get_equations writes.
std::string equations_of(const Hamiltonian& hamiltonian);

}  // namespace contact
