// A run with variable steps whose error is known all along the way.
//
// A finer run goes beside it, and cuts each of its steps into more parts. The two round differently, so their distance
// shows all that the run has lost: to the method, to round-off, and to chaos that grows either.
#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "run/time/progress.hpp"
#include "run/tolerance/control.hpp"
#include "run/watch/events.hpp"

namespace contact {

// Where a run starts and ends.
struct Task {
  std::vector<double> record;
  const ParameterValues& parameters;
  Clock clock;
  double t_end;
  Pace pace;
  std::vector<Event> stops;  // the events that end a call

  double span() const { return clock.left_to(t_end, 0); }

  // Of a step, so that a run is compared in many places even where one step would be exact.
  double limit() const { return std::abs(span()) / 64; }
};

// The error of a whole run: each component is judged by the largest size that it reaches, and log|c| by at least 1.
class RunMeasure {
 public:
  RunMeasure(const Plan& plan, const double* start);

  // Takes in a step of the run that sets the sizes.
  void include(const Stride& stride, const ErrorMeasure& of_step);

  // Makes each of the differences at least that between the two records. Where p has passed through poles, it and c
  // count at the end alone.
  void widen(std::vector<double>& differences, const double* a, const double* b, bool at_end) const;

  // The largest of the differences, each over its size. A component that is zero but for round-off does not count.
  double error_of(const std::vector<double>& differences) const;

  // The same without the components that are still on their way up from zero. Beside the sizes that those will
  // reach, what they have lost so far may be nothing.
  double settled_error_of(std::vector<double> differences) const;

  std::size_t count() const { return sizes_.size(); }

 private:
  bool is_regular(std::size_t i) const { return i <= n_ || !has_crossed_pole_; }

  std::size_t n_;
  bool has_poles_;
  bool has_crossed_pole_ = false;
  std::vector<double> sizes_;
  std::vector<double> last_sizes_;  // over the last step
  std::vector<double> noises_;      // of the steps, added as random errors are
  std::vector<bool> is_rising_;     // it started at zero, and has not fallen since it left the round-off
};

// A state on the way.
struct Mark {
  double elapsed;  // since the start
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
  std::vector<Mark> marks;  // of the finer run, and most dense where the steps are shortest. The last is the end
  bool has_stopped = false;
  bool is_complete = false;  // it has come to the end or the stop, and was not given up
  bool is_too_long = false;  // it was given up for the number of its steps
  double t = 0;              // that it has reached
  double t_beyond = 0;       // from which the error was beyond the one that is wanted
  bool grows_exponentially = false;
};

// The method has a tolerance. The run is given up once it has no digits left. Throws if it cannot go on.
Reference run_reference(const std::shared_ptr<const Method>& method, const Task& task, double wanted_error,
                        const ReferenceOptions& options, Meter& meter);

}  // namespace contact
