// Trial runs of one method over one span, which measure its error.
//
// A run goes side by side with a finer one, which parts each of its steps unevenly, so that no forcing is in time with
// both. Their distance, by Richardson's rule, is the error of the coarser.
#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "run/progress.hpp"
#include "run/side_stepper.hpp"

namespace contact {

// Where the trials start and end.
struct Task {
  std::vector<double> record;
  const ParameterValues& parameters;
  double t;
  double t_end;
};

struct Trial {
  double error = 0;       // the largest on the way, and infinity if a step failed
  std::size_t taken = 0;  // steps, which are fewer than all if it was given up
};

class Trials {
 public:
  // The task and the meter must outlive the trials. A callback's error ends any of them.
  Trials(const std::shared_ptr<const Method>& method, const Task& task, Meter& meter);

  double order() const { return order_; }
  double step_size(std::size_t steps) const { return (task_.t_end - task_.t) / static_cast<double>(steps); }

  // With this many steps over the span. It is given up once the error passes `hopeless`.
  Trial error_of(std::size_t steps, double hopeless = std::numeric_limits<double>::infinity());

  // What rounding alone does over the first `taken` of them: the distance from a twin whose start, times and step size
  // differ in the last place.
  double noise_of(std::size_t steps, std::size_t taken);

  // The step at which a plain run fails, if any. fail() then throws its error.
  std::optional<std::size_t> failure_of(std::size_t steps);
  [[noreturn]] void fail() const { coarse_.fail(); }

 private:
  // Takes up to `most` of the steps, and returns how many succeeded. After each it calls other(index, time before it,
  // record after it), and ends if that returns false.
  template <class Other>
  std::size_t run(std::size_t steps, std::size_t most, Other other);

  double distance(const double* a, const double* b, bool at_end) const;

  const Task& task_;
  Meter& meter_;
  double order_;
  std::size_t n_;
  bool has_poles_;
  SideStepper coarse_;
  SideStepper first_;
  SideStepper second_;
};

}  // namespace contact
