// Checkpoints of integrators and ensembles. docs/checkpoints.md gives the layout, which never changes for a format.
#pragma once

#include <string_view>

#include "run/ensemble.hpp"

namespace contact {

void save(const Integrator& integrator, std::string_view path);
void save(const Ensemble& ensemble, std::string_view path);

// `callbacks` may be null.
Integrator load_integrator(std::string_view path, const Hamiltonian* callbacks, std::string_view options);
Ensemble load_ensemble(std::string_view path, const Hamiltonian* callbacks, std::string_view options);

}  // namespace contact
