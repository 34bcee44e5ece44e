// Chooses how to step so that the error of a whole run is within a tolerance. For fixed steps, it chooses the scheme
// and the step size. For variable steps, it chooses the tolerance of each step. It decides by trial runs and by
// counting operations, and never by timing, so the same input gives the same choice.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "run/step_choice/reference_run.hpp"

namespace contact {

struct StepChoice {
  std::shared_ptr<const Method> method;
  double h = 0;
  double error = std::numeric_limits<double>::infinity();

  // Why the tolerance cannot be met, or "" if it is met. If it cannot, `error` is the least error of any trial.
  std::string obstacle;
};

// `options` are those of contact_integrator_choose_step.
StepChoice choose_step(const std::shared_ptr<const Method>& method, const Task& task, double tolerance,
                       std::string_view options, const Progress& progress);

}  // namespace contact
