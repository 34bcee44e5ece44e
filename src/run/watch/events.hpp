// The events of an integrator: formulas whose zeros are logged, and may stop the run.
//
// Each event remembers its value where the last step ended, and whether that is a zero that has been logged. So no zero
// is met twice, however the run is cut into steps and calls.
#pragma once

#include <deque>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "run/formulas/feature_watch.hpp"
#include "run/time/clock.hpp"
#include "run/watch/sensitivity.hpp"
#include "run/watch/zero_search.hpp"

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

class Events {
 public:
  // Changes nothing if it refuses.
  void add(const Method& method, Event event);

  bool empty() const { return watches_.empty(); }
  std::vector<Event> events() const;

  // Those that stop the run, as they stand now, with an empty log.
  std::vector<Event> stopping() const;

  // For a new state, and for new parameters.
  void restart();
  void forget_values();

  // Logs the zeros in the step. If one is to stop the run, cuts the stride short there and returns true.
  bool scan(Stride& stride, SideStepper& side, const ParameterValues& parameters);

  // Once the step that was scanned has been taken. If it is not, its zeros must leave the log.
  void commit() noexcept;

  // About the last stop.
  std::string stop_message() const;

  std::deque<Zero> log;

 private:
  struct Watch {
    Event event;
    Observer observer;
    FeatureWatch features;
    std::optional<bool> rising;  // none for either way
    bool stops;
    double next_value = 0;
    bool next_logged = false;
    bool stays_at_logged = false;  // in the step that was scanned
  };

  struct Found {
    std::size_t event;
    Crossing crossing;
  };

  class Along;

  std::vector<Found> search(const Stride& stride, SideStepper& side, const ParameterValues& parameters);

  std::vector<Watch> watches_;
  std::vector<double> cut_;      // the record at a stop
  std::vector<double> records_;  // at the points of a survey
  std::size_t stopper_ = 0;
  double stopped_at_ = 0;
};

// Shows a step to the events and to what is tracked, of which either may be null. Returns true if an event stops the
// run, and has cut the stride short there. If it throws, it has changed nothing.
bool watch_step(Stride& stride, Events* events, Sensitivity* tracked, SideStepper& side,
                const ParameterValues& parameters);

// The clock at the end of a stride that was cut short, from that at its start.
Clock clock_at_cut(const Clock& from, const Stride& stride);

}  // namespace contact
