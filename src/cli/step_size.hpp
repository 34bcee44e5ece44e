// The step size of a run that was given none.
#pragma once

#include <optional>
#include <string>

#include "console.hpp"
#include "problem.hpp"

namespace cli {

constexpr double kDefaultTolerance = 1e-9;

struct StepSize {
  double h = 0;      // > 0
  double reach = 0;  // the time up to which the tolerance holds
};

// A tolerance that is given holds up to the end or the stop, or else this throws. The default one holds as far as can
// be had promptly. It may change the integrator's scheme, and leaves it at the start with no events.
StepSize choose_step_size(Problem& problem, double until, std::optional<double> tolerance,
                          const std::optional<std::string>& stop_when, Console& console);

}  // namespace cli
