// Finds the next step of one trajectory that meets a tolerance, by attempts.
#pragma once

#include <memory>

#include "run/time/clock.hpp"
#include "run/tolerance/pace.hpp"

namespace contact {

// A step that has passed, and what the trajectory has once it takes that step.
struct ChosenStep {
  Stride stride;  // its records last until the next step is chosen
  Clock clock;
  Pace pace;
  bool is_last;
};

// It remembers nothing of a trajectory, so one serves any number of them in turn, on one thread.
class StepControl {
 public:
  // The parameters must outlive it. The method has a tolerance.
  StepControl(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters() { attempt_.forget_parameters(); }

  // Toward t_end, which is not yet reached. No step is longer than `limit`, unless that is 0. If no step is short
  // enough, it throws an error that names the cause.
  ChosenStep choose(const double* record, const Clock& clock, Pace pace, double t_end, double limit,
                    Sensitivity* tracked);

  // How the state was judged in the last step, if nothing is tracked.
  const ErrorMeasure& measure() const { return attempt_.measure(); }

 private:
  std::shared_ptr<const Method> method_;
  const ParameterValues* parameters_;
  Attempt attempt_;
  PaceRule rule_;
};

}  // namespace contact
