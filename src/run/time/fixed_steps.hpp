// Carries out a call of step, advance or sample with steps of a fixed size. It decides how many whole steps to take and
// how long the last one is, and when to take a sample or report progress. Integrators and ensembles both use it.
#pragma once

#include <cstdint>

#include "run/formulas/observables.hpp"
#include "run/time/clock.hpp"
#include "run/time/progress.hpp"

namespace contact {

// The integrator or the ensemble that takes the steps.
class Runner {
 public:
  virtual ~Runner() = default;

  virtual const Clock& clock() const = 0;

  // Takes `steps` steps of size from.h, which may be none, and then sets its clock to `to`. Returns false if an event
  // has stopped the run.
  virtual bool take(Clock from, std::size_t steps, const Clock& to) = 0;

  // Writes the observer's values for the time t, which lies tau beyond the present time. Unless tau is 0, the state
  // there comes from a side step: a step on a copy of the state, which leaves the run as it is.
  virtual void observe(double tau, double t, Observer& observer, double* values) = 0;
};

// The times of a call of sample, and the caller's array, which gets `each` values for each time.
struct Samples {
  // Refuses a negative number of times, and an array whose length is not `width` times that number.
  Samples(const double* at, std::int64_t number, Observer& by, std::size_t width, double* into, std::int64_t length);

  // Sets the values of this time and all later ones to NaN.
  void blank_from(std::size_t first) const;

  const double* times;
  std::size_t count;
  Observer& observer;
  std::size_t each;
  double* values;
};

// Refuses an end time that is not finite.
void check_end(double t_end);

// Refuses times that lie outside the run from `start` to t_end, or that are out of order. The sign of start.h gives the
// direction of the run.
void check_times(const Samples& samples, const Clock& start, double t_end);

// run_steps takes a number of steps, and run_to goes to a time. Both return false if an event has stopped the run.
bool run_steps(Runner& runner, double h, std::int64_t steps, const Progress& progress);
bool run_to(Runner& runner, double t_end, double h, const Progress& progress, const Samples* samples = nullptr);

}  // namespace contact
