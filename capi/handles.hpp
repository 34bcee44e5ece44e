// What the opaque handles hold.
#pragma once

#include "boundary.hpp"
#include "run/ensemble.hpp"
#include "run/map.hpp"

// NOLINTBEGIN(readability-identifier-naming): the C interface names these
struct contact_hamiltonian {
  contact::Hamiltonian core;
};

struct contact_integrator {
  contact::Integrator core;
};

struct contact_ensemble {
  contact::Ensemble core;
};

struct contact_map {
  contact::Map core;
};
// NOLINTEND(readability-identifier-naming)

namespace contact {

template <class Handle>
auto& unwrap(Handle* handle) {
  using Plain = std::remove_const_t<Handle>;
  if constexpr (std::is_same_v<Plain, contact_hamiltonian>) return required(handle, "hamiltonian")->core;
  if constexpr (std::is_same_v<Plain, contact_integrator>) return required(handle, "integrator")->core;
  if constexpr (std::is_same_v<Plain, contact_ensemble>) return required(handle, "ensemble")->core;
  if constexpr (std::is_same_v<Plain, contact_map>) return required(handle, "map")->core;
}

}  // namespace contact
