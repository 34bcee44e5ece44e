// The way through time of a trajectory that chooses its own steps, with its samples, its events and what it tracks.
// An integrator has one such trajectory, and an ensemble has one for each member.
#pragma once

#include <string>

#include "run/time/fixed_steps.hpp"
#include "run/tolerance/control.hpp"
#include "run/watch/events.hpp"

namespace contact {

// What a call of advance or sample asks for.
struct Goal {
  // Refuses numbers and times that do not fit a run from `start`, and sets all the values of the samples to NaN.
  Goal(const Clock& start, double end, double longest_step, const Samples* wanted);

  // The share of the way that is done at the time t.
  double fraction_at(double t) const { return (t - t_start) / (t_end - t_start); }

  double t_start;
  double t_end;
  double limit;  // of the size of a step, or 0
  const Samples* samples;
};

// The parts of one trajectory, wherever they are kept.
struct Traveller {
  double* record;
  Clock& clock;
  Pace& pace;
  std::size_t& next_sample;
  std::size_t member = 0;  // whose place the values of the samples take
  Events* events = nullptr;
  Sensitivity* tracked = nullptr;
  std::string* sample_failure =
      nullptr;  // if it is given, a sample that fails leaves its message here and ends nothing
};

enum class Arrival : std::uint8_t { on_the_way, arrived, stopped };

// The memory that one thread needs to move trajectories.
class VariableRun {
 public:
  // The method has a tolerance. The parameters must outlive the run.
  VariableRun(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters();

  // Takes at most this many steps. If one fails, it throws and leaves the traveller after the last that did not.
  // `observer` evaluates the samples, if there are any.
  Arrival travel(const Traveller& traveller, const Goal& goal, Observer* observer, std::size_t steps);

 private:
  void write_samples(const Traveller& traveller, const Goal& goal, Observer& observer, const Clock& from,
                     const Stride* stride, bool is_at_rest);

  const ParameterValues* parameters_;
  StepControl control_;
  SideStepper side_;
};

}  // namespace contact
