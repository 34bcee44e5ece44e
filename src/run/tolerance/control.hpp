// Finds the next variable step of one trajectory. If the kernel can choose its own steps (cruise.hpp), it is asked
// first. Otherwise this makes attempts (attempt.hpp) with the sizes that pace.hpp proposes, until one meets the
// tolerance. Where H has switches, the attempts are aimed at them (switches/switch_watch.hpp).
#pragma once

#include <memory>

#include "run/switches/switch_watch.hpp"
#include "run/tolerance/attempt.hpp"
#include "run/tolerance/cruise.hpp"
#include "run/tolerance/dead_end.hpp"

namespace contact {

// This keeps nothing about a trajectory between calls, so one thread can use it for many trajectories in turn.
class StepControl {
 public:
  // The method must have a tolerance, and the parameters must outlive this object.
  StepControl(const std::shared_ptr<const Method>& method, const ParameterValues& parameters);

  // Call this after a parameter has changed.
  void forget_parameters();

  // The kernel's own control, with the present parameters, or null if there is none. Either argument may be null. The
  // events and the kind of tracking must be the same in every call.
  Cruise* cruise(const Events* events, const Sensitivity* tracked);

  // Throws if the argument of a table is outside its range at the start of a call.
  void check_start(Point start) {
    if (switches_) switches_->passage().check_tables(start, start);
  }

  // Chooses a step toward t_end, which the clock must not have reached yet. The step is no longer than `limit`, unless
  // that is 0. If no step is short enough to meet the tolerance, this throws an error that names the cause.
  ChosenStep choose(const double* record, const Clock& clock, Pace pace, double t_end, double limit);

  // The same, without asking the kernel. If `tracked` is not null, its error counts too.
  ChosenStep choose_by_attempts(const double* record, const Clock& clock, Pace pace, double t_end, double limit,
                                Sensitivity* tracked);

  // Call this once a step that was chosen by attempts has been taken, with the trajectory's new record. It gives the
  // tracked variations their jumps at the switches that were passed, and p its own if an event has cut the step short.
  void finish(const ChosenStep& step, double* record, Sensitivity* tracked);

  // For each component, the largest size that `choose` has seen within the last step, or 0 if it has seen only the
  // ends, and the error that it has allowed for rounding.
  const std::vector<double>& sizes() const { return sizes_; }
  const std::vector<double>& floors() const { return floors_; }

 private:
  // What the attempts at one step have learnt about the switches.
  struct Aim {
    double size = HUGE_VAL;  // of the step that ends at the first of them
    int corrections = 0;
    bool has_released = false;
    std::optional<Switch> last_seen;
  };

  std::optional<ChosenStep> hop(Point start, const Clock& clock, Pace pace, double t_end, const Outlook& outlook);
  bool correct_aim(Aim& aim, Point start, double h, const Outlook& outlook, Verdict& verdict);
  Aim first_aim(Point start, double h, const Outlook& outlook);
  const double* start_of_retry(Aim& aim, const DeadEnd& rejected, const Outlook& outlook);
  Error error_of_stall(const DeadEnd& end, const Aim& aim);
  void check_for_blow_up(const DeadEnd& end);
  std::array<Point, kParts + 1> samples(double t, double h) const;
  ChosenStep chosen(const Clock& clock, const Pace& pace, double t_end, bool is_last, double h, std::size_t parts,
                    const double* start, const double* end) const;

  std::shared_ptr<const Method> method_;
  const ParameterValues* parameters_;
  Attempt attempt_;
  PaceRule rule_;
  std::unique_ptr<SwitchWatch> switches_;  // null if H has none
  std::optional<Cruise> cruise_;           // made on first use
  bool has_looked_for_cruise_ = false;
  bool has_parameters_ = false;  // whether the cruise has the present ones
  std::vector<double> sizes_;
  std::vector<double> floors_;
};

}  // namespace contact
