// Trial runs of one method at a fixed step, which measure its error against a reference run.
//
// The reference has stepped over nothing narrow, so a trial that does is seen to be wrong.
#pragma once

#include <limits>
#include <vector>

#include "run/step_choice/reference_run.hpp"

namespace contact {

struct Trial {
  double error = 0;      // the largest on the way, and infinity if a step failed
  double elapsed = 0;    // the time that it has covered, which is less than all if it was given up
  bool is_whole = true;  // it was not
};

class Trials {
 public:
  // The task, the reference and the meter must outlive the trials. A callback's error ends any of them.
  Trials(const std::shared_ptr<const Method>& method, const Task& task, const Reference& reference, Meter& meter);

  double order() const { return order_; }

  // The steps end on the end of the task, or a little beyond a stop, so that the stop lies in the last of them.
  double step_size(std::size_t steps) const;

  // With this many steps. It is given up once the error passes `hopeless`.
  Trial error_of(std::size_t steps, double hopeless);

  // What rounding alone has done in the last trial: its distance from a twin whose start, times and step size differ in
  // the last place.
  double noise_of(std::size_t steps);

 private:
  // Calls visit(mark, record) at each mark that it reaches, and ends if that returns false. Returns false if a step
  // fails.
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
