// Checkpoints of integrators and ensembles. docs/architecture.md gives the layout, which never changes for a format.
#pragma once

#include <string_view>

#include "checkpoint/file.hpp"
#include "run/ensemble.hpp"

namespace contact {

void save(const Integrator& integrator, CheckpointWriter& file);
void save(const Ensemble& ensemble, CheckpointWriter& file);

// `callbacks` may be null.
Integrator load_integrator(CheckpointReader source, const Hamiltonian* callbacks, std::string_view options);
Ensemble load_ensemble(CheckpointReader source, const Hamiltonian* callbacks, std::string_view options);

}  // namespace contact
