// The events of an integrator: formulas whose zeros are logged, and may stop the run.
//
// Each event remembers its value at the end of the last step, and whether the run stands on a zero that has already
// been logged. So no zero is logged twice, however the run is cut into steps and calls.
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
  double value = std::numeric_limits<double>::quiet_NaN();  // at the present state, or NaN if not yet computed
  bool logged = false;                                      // whether that state is a zero that is in the log
};

// An entry of the log: the index of the event, and the time and the state at its zero.
struct Zero {
  std::size_t event;
  double t;
  std::vector<double> z;
};

class Events {
 public:
  // If this throws, nothing has changed.
  void add(const Method& method, Event event);

  bool empty() const { return watches_.empty(); }
  std::vector<Event> events() const;

  // Copies of the events that have stop=yes.
  std::vector<Event> stopping() const;

  // Call restart when the state has been set, and forget_values when a parameter has changed.
  void restart();
  void forget_values();

  // Logs the zeros within the step. If one of them stops the run, this cuts the stride short there and returns true.
  bool scan(Stride& stride, SideStepper& side, const ParameterValues& parameters);

  // Call this when the run has taken the step that was scanned. If the run does not take it, the caller must remove its
  // zeros from the log.
  void commit() noexcept;

  // A message that says which event stopped the run last, and when.
  std::string stop_message() const;

  std::deque<Zero> log;

 private:
  struct Watch {
    Event event;
    Observer observer;
    FeatureWatch features;
    std::optional<bool> rising;  // the direction of the zeros that count, or nothing if both do
    bool stops;

    // What scan() has found. commit() copies the first two into the event.
    double next_value = 0;
    bool next_logged = false;
    bool stays_at_logged = false;  // the formula has not left a logged zero in the whole step
  };

  struct Found {
    std::size_t event;
    ZeroCrossing crossing;
  };

  class Along;

  std::vector<Found> search(const Stride& stride, SideStepper& side, const ParameterValues& parameters);

  std::vector<Watch> watches_;
  std::vector<double> cut_;      // the record at a stop
  std::vector<double> records_;  // the records at the points of a survey
  std::size_t stopper_ = 0;
  double stopped_at_ = 0;
};

// Scans a step for events, and carries the tracked variations through it. Either pointer may be null. Returns true if
// an event stops the run, and the stride is then cut short there. If this throws, nothing has changed.
bool watch_step(Stride& stride, Events* events, Sensitivity* tracked, SideStepper& side,
                const ParameterValues& parameters);

// The clock at the end of a stride that an event has cut short. `from` is the clock at its start.
Clock clock_at_cut(const Clock& from, const Stride& stride);

}  // namespace contact
