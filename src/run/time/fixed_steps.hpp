// The course of one call that takes steps of a fixed size: its whole steps and its last one, the samples and the
// reports on the way. It is the same for one trajectory and for an ensemble.
#pragma once

#include <cstdint>

#include "run/formulas/observables.hpp"
#include "run/time/clock.hpp"
#include "run/time/progress.hpp"

namespace contact {

// What takes the steps.
class Runner {
 public:
  virtual ~Runner() = default;

  virtual const Clock& clock() const = 0;

  // Takes `steps` >= 0 steps of from.h, after which its clock is `to`. Returns false if an event has stopped it.
  virtual bool take(Clock from, std::size_t steps, const Clock& to) = 0;

  // Writes what is observed at the time t, which a side step of size tau reaches, or none if that is 0.
  virtual void observe(double tau, double t, Observer& observer, double* values) = 0;
};

struct Samples {
  // Refuses a count or a length that does not fit `width` values for each time.
  Samples(const double* at, std::int64_t number, Observer& by, std::size_t width, double* into, std::int64_t length);

  const double* times;
  std::size_t count;
  Observer& observer;
  std::size_t each;
  double* values;
};

void check_end(double t_end);

// Refuses times that a run from `start` to t_end does not meet in this order. It goes in the direction of start.h.
void check_times(const Samples& samples, const Clock& start, double t_end);

// Each returns false if an event has stopped the run.
bool run_steps(Runner& runner, double h, std::int64_t steps, const Progress& progress);
bool run_to(Runner& runner, double t_end, double h, const Progress& progress, const Samples* samples = nullptr);

}  // namespace contact
