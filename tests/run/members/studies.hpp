// What the tests of events and tracking in ensembles share.
#pragma once

#include <string>
#include <vector>

#include "support/handles.hpp"

namespace contact::testing {

// A way to run: the options of the integrator, and the h of its calls.
struct Way {
  std::string options;
  double h;
};

// A splitting and collocation at a fixed step, the two kernels that choose steps, and the general control.
inline const std::vector<Way> kWays{{"order=8", 0.05},
                                    {"order=12", 0.2},
                                    {"tolerance=auto", 0},
                                    {"tolerance=1e-11 scheme=kahan_li_s17odr8a", 0},
                                    {"tolerance=1e-12 order=4", 0},
                                    {"order=8 backend=interpreter", 0.05},
                                    {"tolerance=auto backend=interpreter", 0}};

inline std::size_t size_of(const EnsembleHandle& ensemble, const char* name) {
  std::int64_t size = 0;
  ok(contact_ensemble_get_size(ensemble.get(), name, &size));
  return static_cast<std::size_t>(size);
}

struct MemberZeros : Zeros {
  std::vector<std::int64_t> members;
};

// Empties the log.
inline MemberZeros zeros_of(const EnsembleHandle& ensemble) {
  const std::size_t count = size_of(ensemble, "zeros");
  MemberZeros zeros{{std::vector<std::int64_t>(count), State(count), State(count * size_of(ensemble, "logged"))},
                    std::vector<std::int64_t>(count)};
  ok(contact_ensemble_take_zeros(ensemble.get(), zeros.members.data(), zeros.events.data(), zeros.times.data(),
                                 length_of(zeros.times), zeros.states.data(), length_of(zeros.states)));
  return zeros;
}

inline State exponents_of(const EnsembleHandle& ensemble) {
  State exponents(size_of(ensemble, "members") * size_of(ensemble, "exponents"));
  ok(contact_ensemble_get_lyapunov(ensemble.get(), exponents.data(), length_of(exponents)));
  return exponents;
}

inline State times_of(const EnsembleHandle& ensemble) {
  State times(size_of(ensemble, "members"));
  ok(contact_ensemble_get_times(ensemble.get(), times.data(), length_of(times)));
  return times;
}

inline std::vector<contact_status> statuses_of(const EnsembleHandle& ensemble) {
  std::vector<contact_status> statuses(size_of(ensemble, "members"));
  ok(contact_ensemble_get_status(ensemble.get(), statuses.data(), static_cast<std::int64_t>(statuses.size())));
  return statuses;
}

}  // namespace contact::testing
