#include "handles.hpp"

using namespace contact;

contact_status contact_hamiltonian_create(int64_t n, contact_hamiltonian** out) {
  return guarded([&] {
    auto& handle = cleared(out);
    handle = new contact_hamiltonian{Hamiltonian(n)};
  });
}

contact_status contact_hamiltonian_add_formula(contact_hamiltonian* hamiltonian, const char* formula,
                                               const char* options) {
  return guarded([&] {
    const DefaultFloatingPoint environment;
    unwrap(hamiltonian).add_formula(required(formula, "formula"), options_or_defaults(options));
  });
}

void contact_hamiltonian_free(contact_hamiltonian* hamiltonian) { delete hamiltonian; }
