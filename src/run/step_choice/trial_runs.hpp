// Trial runs of one method with a fixed step. Each is compared with a reference run, to measure its error.
//
// The reference has variable steps, which do not miss a narrow pulse or wall. So a trial that steps over one shows a
// large error.
#pragma once

#include <limits>
#include <vector>

#include "run/step_choice/reference_run.hpp"

namespace contact {

struct Trial {
  double error = 0;      // the largest error on the way, or infinity if a step failed
  double elapsed = 0;    // the time that the trial has covered
  bool is_whole = true;  // false if the trial was given up before the end
};

class Trials {
 public:
  // The task, the reference and the meter must outlive this object. If a callback fails in a trial, its error is
  // thrown.
  Trials(const std::shared_ptr<const Method>& method, const Task& task, const Reference& reference, Meter& meter);

  double order() const { return order_; }

  // The size with which this many steps reach the end of the task. If an event has stopped the reference, they go a
  // little beyond that stop, so that it lies within the last step.
  double step_size(std::size_t steps) const;

  // Runs a trial with this many steps, and gives it up once its error exceeds `hopeless`.
  Trial error_of(std::size_t steps, double hopeless);

  // The error that rounding alone has caused in the last trial. It is measured by a second run, whose starting state,
  // times and step size differ in the last bit.
  double noise_of(std::size_t steps);

 private:
  // Runs from `start` at the time t with steps of size h. It calls visit(mark, record) at the time of each mark of the
  // reference, and ends early if that returns false. Returns false if a step fails.
  template <class Visit>
  bool run(const std::vector<double>& start, double t, double h, Visit visit);

  const Plan& plan_;
  const Task& task_;
  const Reference& reference_;
  Meter& meter_;
  double order_;
  Stepper stepper_;
  SideStepper side_;
  std::vector<std::vector<double>> reached_;  // the records of the last trial at the marks
};

}  // namespace contact
