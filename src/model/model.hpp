// A model is a whole problem in one text, from which the library finds n by itself.
// The text has statements (formula/statements.hpp), or is a plain formula.
#pragma once

#include <string>
#include <string_view>

#include "plan/choose/hamiltonian.hpp"

namespace contact {

// What contact_hamiltonian_parse makes.
Hamiltonian parse_model(std::string_view text, std::string_view options);

// What contact_integrator_get_names writes. `graph` is that of a plan for the Hamiltonian.
std::string list_names(std::string_view kind, const Hamiltonian& hamiltonian, const Graph& graph);

}  // namespace contact
