// A reference run is a run with variable steps whose error is known all along the way. choose_step needs one.
//
// A finer run goes beside it, and cuts each of its steps into more parts. The two runs also round differently. So their
// distance shows the whole error: that of the method, that of round-off, and the growth of both through chaos.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "run/time/progress.hpp"
#include "run/tolerance/control.hpp"
#include "run/watch/events.hpp"

namespace contact {

// The run for which a step is to be chosen: its start, its parameters and its end.
struct Task {
  std::vector<double> record;
  const ParameterValues& parameters;
  Clock clock;
  double t_end;
  Pace pace;
  std::vector<Event> stops;  // the events that have stop=yes

  double span() const { return clock.left_to(t_end, 0); }

  // The longest step that is allowed. It makes sure that runs are compared at many times, even if one step would be
  // exact.
  double limit() const { return std::abs(span()) / 64; }
};

// Measures the error of a whole run. The error of each component is compared with the largest size that the component
// reaches, which for log|c| is taken to be at least 1.
class RunMeasure {
 public:
  RunMeasure(const Plan& plan, const double* start);

  // Updates the sizes and the rounding noise of the components with one step of the reference run.
  void include(const Stride& stride, const StepControl& of_step);

  // Raises each of the differences to that between the records a and b, if that is larger. Once p has passed through a
  // pole, p and c are compared only at the end of the run.
  void widen(std::vector<double>& differences, const double* a, const double* b, bool at_end) const;

  // The largest ratio of a difference to the size of its component. A component that is zero except for round-off does
  // not count.
  double error_of(const std::vector<double>& differences) const;

  // The same, without the components that are still growing from zero. Their errors so far may be nothing beside the
  // sizes that they will reach.
  double settled_error_of(std::vector<double> differences) const;

  std::size_t count() const { return sizes_.size(); }

 private:
  bool is_regular(std::size_t i) const { return i <= n_ || !has_crossed_pole_; }

  std::size_t n_;
  bool has_poles_;
  bool has_crossed_pole_ = false;
  std::vector<double> sizes_;
  std::vector<double> last_sizes_;  // the sizes in the last step alone
  std::vector<double> noises_;      // the rounding noise of all the steps, added in quadrature
  std::vector<bool> is_rising_;     // whether each started at zero, and has not fallen since it rose above the noise
};

// A state of the reference, with which trial runs are compared.
struct Mark {
  double elapsed;  // the time since the start
  std::vector<double> record;
};

struct ReferenceOptions {
  bool ends_at_stop;
  bool keeps_marks;
  std::size_t most_steps;
};

struct Reference {
  explicit Reference(RunMeasure of_run) : measure(std::move(of_run)) {}

  RunMeasure measure;
  double error = 0;

  // States of the finer run, which lie closest together where the steps are shortest. The last one is the end.
  std::vector<Mark> marks;

  bool has_stopped = false;
  bool is_complete = false;  // it has reached the end, or an event that stops it
  bool is_too_long = false;  // it was given up because it needs too many steps
  double t = 0;              // the time that it has reached
  double t_beyond = 0;       // the last time at which the error was within the wanted one
  bool grows_exponentially = false;
};

// The method must have a tolerance. The run is given up once its error leaves no correct digit. Throws if the run
// cannot go on, as at a singularity.
Reference run_reference(const std::shared_ptr<const Method>& method, const Task& task, double wanted_error,
                        const ReferenceOptions& options, Meter& meter);

}  // namespace contact
