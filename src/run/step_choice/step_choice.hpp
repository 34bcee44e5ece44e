// Chooses how to step so that a whole run meets a tolerance: a scheme and a fixed step, or the tolerance of each step
// for a method that chooses its own. It goes by trial runs and counts of operations, and times nothing.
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
  std::string obstacle;  // why the tolerance is out of reach, or "". The error is then the least of any trial
};

// Takes the options of contact_integrator_choose_step.
StepChoice choose_step(const std::shared_ptr<const Method>& method, const Task& task, double tolerance,
                       std::string_view options, const Progress& progress);

}  // namespace contact
