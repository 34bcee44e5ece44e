// Finds the next variable step of one trajectory. If the kernel can choose its own steps (cruise.hpp), it is asked
// first. Otherwise this makes attempts (attempt.hpp) with the sizes that pace.hpp proposes, until one meets the
// tolerance.
#pragma once

#include <memory>

#include "run/tolerance/attempt.hpp"
#include "run/tolerance/cruise.hpp"

namespace contact {

// This keeps nothing about a trajectory between calls, so one thread can use it for many trajectories in turn.
class StepControl {
 public:
  // The method must have a tolerance, and the parameters must outlive this object.
  StepControl(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters();

  // The kernel's own control, with the present parameters. It is null if there is none, or if something is tracked,
  // since the tolerance must then cover that too.
  Cruise* cruise(const Sensitivity* tracked);

  // Chooses a step toward t_end, which the clock must not have reached yet. The step is no longer than `limit`, unless
  // that is 0. If no step is short enough to meet the tolerance, this throws an error that names the cause.
  ChosenStep choose(const double* record, const Clock& clock, Pace pace, double t_end, double limit);

  // The same, without asking the kernel. If `tracked` is not null, its error counts too.
  ChosenStep choose_by_attempts(const double* record, const Clock& clock, Pace pace, double t_end, double limit,
                                Sensitivity* tracked);

  // For each component, the largest size that `choose` has seen within the last step, or 0 if it has seen only the
  // ends, and the error that it has allowed for rounding.
  const std::vector<double>& sizes() const { return sizes_; }
  const std::vector<double>& floors() const { return floors_; }

 private:
  std::shared_ptr<const Method> method_;
  const ParameterValues* parameters_;
  Attempt attempt_;
  PaceRule rule_;
  std::optional<Cruise> cruise_;  // made on first use
  bool has_parameters_ = false;   // whether the cruise has the present ones
  std::vector<double> sizes_;
  std::vector<double> floors_;
};

}  // namespace contact
