// The events of a run: formulas whose zeros are logged, and may stop the run.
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

// Where a run stands with respect to the zeros of an event.
enum class EventMark : std::uint8_t {
  none,
  logged,   // on a zero that is in the log
  ignored,  // at its start, where a zero does not count
};

struct Event {
  Event() = default;

  // An event that the run has not met yet.
  Event(std::string_view of_formula, std::string_view with_options);

  // Whether format 1 of a checkpoint knows its options.
  bool has_plain_options() const;

  std::string formula;
  std::string options;
  double value = std::numeric_limits<double>::quiet_NaN();  // at the present state, or NaN if not yet computed
  EventMark mark = EventMark::none;
};

// An entry of the log: the index of the event, the time of its zero, and the values that the event logs there.
struct Zero {
  std::size_t event;
  double t;
  std::vector<double> z;
  std::size_t member = 0;
};

// Moves the oldest `count` zeros out of the log into a caller's arrays, of which `member` may be null. Each zero gets
// `width` values in z, and NaN for those that it lacks.
void take_zeros(std::deque<Zero>& log, std::size_t width, std::int64_t* member, std::int64_t* event, double* t,
                std::int64_t count, double* z, std::int64_t length);

class Events {
 public:
  // If this throws, nothing has changed.
  void add(const Method& method, Event event);

  bool empty() const { return watches_.empty(); }
  std::vector<Event> events() const;

  // Copies of the events that have stop=yes, without their option log.
  std::vector<Event> stopping() const;

  // The most values that a zero has in the log. With no events, it is the size of the state.
  std::size_t logged_size(std::size_t state_size) const;

  // Refuses events that log a jacobian[k] or a lyapunov[k] which is not tracked.
  void require_tracked(const Variations& variations) const;

  // An ensemble keeps one mark for each event and member. Setting them also forgets the values.
  void get_marks(EventMark* marks) const;
  void set_marks(const EventMark* marks);

  // Call restart when the state has been set, and forget_values when a parameter has changed.
  void restart();
  void forget_values();

  // The screen for all the events, or null if there is none.
  std::shared_ptr<const Screen> screen(const Method& method, bool has_vectors) const;

  // Whether the screen shows that the step holds no zero.
  bool is_clear(const Stride& stride, const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this when the run has taken steps that are clear, in place of scan and commit.
  void pass() noexcept;

  // Logs the zeros within the step. If one of them stops the run, this cuts the stride short there and returns true.
  // `tracked` serves the formulas that are logged, and may be null.
  bool scan(Stride& stride, SideStepper& side, const ParameterValues& parameters, Sensitivity* tracked);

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
    Observer logged;
    FeatureWatch features;
    std::optional<bool> rising;  // the direction of the zeros that count, or nothing if both do
    bool stops;
    EventMark first_mark;

    // What scan() has found. commit() copies the first two into the event.
    double next_value = 0;
    EventMark next_mark = EventMark::none;
    bool stays_at_logged = false;  // the formula has not left a logged zero in the whole step

    bool has_asked_for_sketch = false;
    std::optional<Sketcher> sketcher = std::nullopt;
  };

  struct Found {
    std::size_t event;
    ZeroCrossing crossing;
  };

  class Within;
  class Along;

  std::vector<Found> search(Within& within, const ParameterValues& parameters);

  std::vector<Watch> watches_;
  std::shared_ptr<const Method> screened_;  // the method for which the runner has been made, if there can be one
  std::optional<ScreenRunner> screen_runner_;
  std::vector<double> cut_;      // the record at a stop
  std::vector<double> records_;  // the records at the points of a survey
  std::size_t stopper_ = 0;
  double stopped_at_ = 0;
};

// Scans a step for events, and carries the tracked variations through it. Either pointer may be null. Returns true if
// an event stops the run, and the stride is then cut short there. If this throws, nothing has changed.
// `carried` is as for Sensitivity::follow.
bool watch_step(Stride& stride, Events* events, Sensitivity* tracked, SideStepper& side,
                const ParameterValues& parameters, const double* carried = nullptr);

// What get_size gives for the name logged, columns or exponents, and the lines that describe gives.
std::size_t size_of_watched(std::string_view name, const Events& events, const Variations& variations,
                            const Plan& plan);
std::string describe_watched(const Events& events, const Variations& variations);

// The clock at the end of a stride that an event has cut short. `from` is the clock at its start.
Clock clock_at_cut(const Clock& from, const Stride& stride);

}  // namespace contact
