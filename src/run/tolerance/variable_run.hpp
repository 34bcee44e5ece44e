// Carries out a call of advance or sample for one trajectory with variable steps, including its samples, events and
// tracking. An integrator uses this for its own trajectory, and an ensemble for each member in turn.
#pragma once

#include <string>

#include "run/time/fixed_steps.hpp"
#include "run/tolerance/control.hpp"
#include "run/watch/events.hpp"

namespace contact {

// What a call of advance or sample asks for.
struct Goal {
  // Refuses an end, a longest step or sample times that are not valid for a run from `start`. Sets all the samples to
  // NaN, so that those which the run does not reach stay NaN.
  Goal(const Clock& start, double end, double longest_step, const Samples* wanted);

  // The fraction of the way that is done at the time t.
  double fraction_at(double t) const { return (t - t_start) / (t_end - t_start); }

  double t_start;
  double t_end;
  double limit;  // the longest step that is allowed, or 0 for no limit
  const Samples* samples;
};

// References to everything that belongs to one trajectory, whether that is kept in an integrator or in an ensemble.
struct Traveller {
  double* record;
  Clock& clock;
  Pace& pace;
  std::size_t& next_sample;
  std::size_t member = 0;  // decides where in the array of samples its values go
  Events* events = nullptr;
  Sensitivity* tracked = nullptr;
  std::string* sample_failure =

      // If this is not null, the first sample that fails leaves its message here, and the run goes on.
      nullptr;
};

enum class Arrival : std::uint8_t { on_the_way, arrived, stopped };

// Moves trajectories. Each thread needs an object of its own.
class VariableRun {
 public:
  // The method must have a tolerance, and the parameters must outlive this object. All the trajectories that it moves
  // must have the same events and the same kind of tracking.
  VariableRun(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters();

  // Takes at most this many steps toward the goal. If a step fails, this throws, and the trajectory stays at the end of
  // the step before. `observer` evaluates the samples, and is null if there are none.
  Arrival travel(const Traveller& traveller, const Goal& goal, Observer* observer, std::size_t steps);

  // The three parts of `travel`, for a caller that has several trajectories in the lanes of one cruise. `depart` begins
  // a call. After that, `launch` and `land` take turns, for as long as the trajectory is on the way and has steps left.
  Arrival depart(const Traveller& traveller, const Goal& goal, Observer* observer);
  static void launch(Cruise& cruise, std::size_t lane, const Traveller& traveller, const Goal& goal, std::size_t steps);
  Arrival land(Cruise& cruise, std::size_t lane, const Traveller& traveller, const Goal& goal, Observer* observer,
               std::size_t& steps);

 private:
  Arrival take_next(std::optional<ChosenStep> step, const double* carried, const Traveller& traveller, const Goal& goal,
                    Observer* observer);
  void write_samples(const Traveller& traveller, const Goal& goal, Observer& observer, const Clock& from,
                     const Stride* stride, bool is_at_rest);

  const ParameterValues* parameters_;
  StepControl control_;
  SideStepper side_;
};

}  // namespace contact
