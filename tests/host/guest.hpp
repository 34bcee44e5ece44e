// The run that the tests of this folder disturb.
#pragma once

#include "support/handles.hpp"

namespace contact::testing {

inline const Problem kGuest{"(1+2*s*u)*p^2/2 - cos(x) - 0.1*x*cos(t) + 0.2*u", {{"s", 0.1}}, {0.5, 0, 1}};

// With handles of its own, and enough members for several threads. The first and the last are returned.
inline std::vector<Outcome> guest_ensemble(const std::string& threads = "", const std::string& options = "") {
  const auto ensemble = make_ensemble(make_integrator(kGuest, options), std::vector(200, kGuest.z0), 0, threads);
  ok(contact_ensemble_step(ensemble.get(), 0.01, 100));
  const std::vector<Outcome> all = outcomes_of(ensemble, 200);
  return {all.front(), all.back()};
}

}  // namespace contact::testing
