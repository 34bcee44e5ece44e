// The events of an integrator: formulas whose zeros are logged, and may stop the run.
//
// Each event remembers its value where the last step ended, and a zero belongs to the step in which that changes sign
// or becomes 0. So no zero is met twice, however the run is cut into steps and calls.
#pragma once

#include <deque>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "run/crossing.hpp"
#include "run/side_stepper.hpp"

namespace contact {

struct Event {
  std::string formula;
  std::string options;
  double value = std::numeric_limits<double>::quiet_NaN();  // at the state, or NaN if that is still to be found
  bool logged = false;                                      // the state is at a zero that is in the log
};

struct Zero {
  std::size_t event;
  double t;
  std::vector<double> z;
};

// One step, with the records at its two ends.
struct Stride {
  double t;  // at which the kernel starts it
  double h;
  const double* start;
  const double* end;
  double t_start;  // as the clock reads them
  double t_end;
};

class Events {
 public:
  // Changes nothing if it refuses.
  void add(const Method& method, Event event);

  bool empty() const { return watches_.empty(); }
  std::vector<Event> events() const;

  // For a new state, and for new parameters.
  void restart();
  void forget_values();

  // Logs the zeros in the step. If one is to stop the run, cuts the stride short there and returns true.
  bool scan(Stride& stride, SideStepper& side, const Plan& plan, const ParameterValues& parameters);

  // Once the step that was scanned has been taken. If it is not, its zeros must leave the log.
  void commit() noexcept;

  // About the last stop.
  std::string stop_message() const;

  std::deque<Zero> log;

 private:
  struct Watch {
    Event event;
    Observer observer;
    std::optional<bool> rising;  // none for either way
    bool stops;
    double next_value = 0;
    bool next_logged = false;
  };

  struct Found {
    std::size_t event;
    Crossing crossing;
  };

  class Search;

  std::vector<Watch> watches_;
  std::vector<double> cut_;  // the record at a stop
  std::size_t stopper_ = 0;
  double stopped_at_ = 0;
};

}  // namespace contact
