// What native.py calls. Each function that runs something reads the clock itself, so that Python is not timed. It
// replaces the states z, one member after another, by those at the end, and returns the seconds, or NaN if it failed.
#pragma once

#include <contact/contact.h>

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <limits>

namespace bench {

// The functions of one copy of libcontact, for an integrator or an ensemble. They are passed by address, since a
// process may hold two builds of the library, and a call by name would reach the same build for both.
template <class Handle>
struct Calls {
  contact_status (*set)(Handle*, double t, const double* z, int64_t length);
  contact_status (*step)(Handle*, double h, int64_t steps);
  contact_status (*advance)(Handle*, double t_end, double h);
  contact_status (*get)(const Handle*, double* t, double* z, int64_t length);
};

using IntegratorCalls = Calls<contact_integrator>;
using EnsembleCalls = Calls<contact_ensemble>;

}  // namespace bench

#pragma GCC visibility push(default)
extern "C" {

// The peers, from t = 0, with this absolute and relative tolerance.
double bench_odeint(const char* workload, double t_end, double tolerance, double* z, int64_t length);
double bench_gsl(const char* workload, double t_end, double tolerance, double* z, int64_t length);
double bench_arkode(const char* workload, double t_end, double tolerance, double* z, int64_t length);
double bench_reference(const char* workload, double t_end, double tolerance, double* z, int64_t length);

// libcontact, from t = 0: sets the states, calls `step` so many times, and reads the states.
double bench_integrator_step(const bench::IntegratorCalls* library, contact_integrator* integrator, double h,
                             int64_t steps, int64_t calls, double* z, int64_t length);
double bench_ensemble_step(const bench::EnsembleCalls* library, contact_ensemble* ensemble, double h, int64_t steps,
                           int64_t calls, double* z, int64_t length);

// The same with one call of `advance`, which is given no step.
double bench_integrator_advance(const bench::IntegratorCalls* library, contact_integrator* integrator, double t_end,
                                double* z, int64_t length);
double bench_ensemble_advance(const bench::EnsembleCalls* library, contact_ensemble* ensemble, double t_end, double* z,
                              int64_t length);

// The potential of a workload as a callback, or null if it has none.
contact_function bench_potential(const char* workload);

// The hand-written kernels, which also give each member's log|c|. The members must fill whole blocks, as 256 do.
double bench_by_hand(const char* workload, double h, int64_t steps, double* z, int64_t length, double* log_factor);

// Computes the forces f on `count` bodies at x, with masses or charges q, so many times in a plain loop over the pairs.
double bench_pairs(const char* system, int64_t count, const double* x, const double* q, int64_t repeats, double* f);

// The number of doubles in the widest vector of this CPU.
int64_t bench_lanes();
}
#pragma GCC visibility pop

namespace bench {

inline constexpr double kFailed = std::numeric_limits<double>::quiet_NaN();

inline double read_clock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// The lesser of two bounds: the wall clock also counts other processes, and the thread's own clock is slow to read.
// `run` returns whether it succeeded.
template <class Run>
double seconds_for(Run run) {
  const double own_start = read_clock(CLOCK_THREAD_CPUTIME_ID);
  const double wall_start = read_clock(CLOCK_MONOTONIC);
  if (!run()) return kFailed;
  const double wall = read_clock(CLOCK_MONOTONIC) - wall_start;
  return std::min(wall, read_clock(CLOCK_THREAD_CPUTIME_ID) - own_start);
}

}  // namespace bench
