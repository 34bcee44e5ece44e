// Finds the next variable step of one trajectory. It makes attempts (attempt.hpp) with the sizes that pace.hpp
// proposes, until one meets the tolerance.
#pragma once

#include <memory>

#include "run/time/clock.hpp"
#include "run/tolerance/pace.hpp"

namespace contact {

// An accepted step, which the trajectory has not taken yet.
struct ChosenStep {
  // Whether an event has shortened the stride since it was chosen.
  bool is_cut() const { return stride.h != h; }

  // Moves the trajectory to the end of the stride.
  void take(double* record, Clock& clock, Pace& pace) const;

  Stride stride;     // its records are valid until the next step is chosen
  double h;          // the size that was chosen
  Clock next_clock;  // after the step, if it is not cut
  Pace next_pace;
  bool is_last;
};

// This keeps nothing about a trajectory between calls, so one thread can use it for many trajectories in turn.
class StepControl {
 public:
  // The method must have a tolerance, and the parameters must outlive this object.
  StepControl(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters() { attempt_.forget_parameters(); }

  // Chooses a step toward t_end, which the clock must not have reached yet. The step is no longer than `limit`, unless
  // that is 0. If no step is short enough to meet the tolerance, this throws an error that names the cause.
  ChosenStep choose(const double* record, const Clock& clock, Pace pace, double t_end, double limit,
                    Sensitivity* tracked);

  // The sizes by which the state was judged in the last step. This is valid only if nothing is tracked.
  const ErrorMeasure& measure() const { return attempt_.measure(); }

 private:
  std::shared_ptr<const Method> method_;
  const ParameterValues* parameters_;
  Attempt attempt_;
  PaceRule rule_;
};

}  // namespace contact
