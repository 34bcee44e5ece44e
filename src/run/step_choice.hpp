// Chooses a scheme and a step size for a tolerance, by trial runs and counts of operations. It times nothing.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "run/trial.hpp"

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
