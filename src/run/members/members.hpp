// The members of an ensemble, and the functions that take steps of a fixed size with some of them on one thread.
#pragma once

#include <contact/contact.h>

#include <string>
#include <vector>

#include "backend/stepper.hpp"
#include "plan/choose/plan.hpp"
#include "run/state/parameters.hpp"
#include "run/time/clock.hpp"
#include "run/tolerance/variable_run.hpp"

namespace contact {

// With variable steps, each member has its own time and its own step size.
struct OwnTime {
  Clock clock{0};
  Pace pace;
};

// The events and the tracking that all the members of an ensemble share.
struct Study {
  bool empty() const { return events.empty() && variations.kind == Tracking::none; }

  std::vector<Event> events;
  Variations variations;
};

struct Members {
  // The status of a member whose step has failed, until examine_failures has found the cause.
  static constexpr contact_status kUnexamined = CONTACT_ERROR_MEMBERS_FAILED;

  // `all` holds the records of the members, one after another. No member has failed yet.
  Members(std::vector<double> all, const Plan& plan);

  std::size_t count() const { return status.size(); }
  std::size_t failed() const;
  std::size_t running() const;
  double* record(std::size_t member) { return &records[member * record_size]; }
  const double* record(std::size_t member) const { return &records[member * record_size]; }
  double* variations_of(std::size_t member) { return variations.data() + member * packed_size; }
  const double* variations_of(std::size_t member) const { return variations.data() + member * packed_size; }
  EventMark* marks_of(std::size_t member) { return marks.data() + member * events; }

  // Gives every member the marks and the variations of a run that starts at the time t.
  void restart(Study study, double t);

  // The clock of the running member that is farthest from t_end. If no member is running, the clock reads t_end.
  Clock hindmost(double t_end) const { return hindmost(t_end, 0, own_times.size()); }
  Clock hindmost(double t_end, std::size_t first, std::size_t end) const;

  std::size_t record_size;
  std::vector<double> records;
  std::vector<contact_status> status;
  std::vector<double> stopped_at;  // the time at which each member failed, or was stopped by an event
  std::vector<Fault> faults;       // the fault that a procedure reported for each; empty if no procedure can
  std::vector<OwnTime> own_times;  // empty if the method has no tolerance
  std::string first_failure;

  std::size_t packed_size = 0;
  std::size_t events = 0;
  std::vector<double> variations;  // a row for each member (Variations::pack); empty if nothing is tracked
  std::vector<EventMark> marks;    // a row for each member, with a mark for each event
  std::deque<Zero> zeros;
  bool are_zeros_sorted = true;
};

// Orders zeros by their members. Those of one member keep their order.
void sort_by_member(std::deque<Zero>& zeros);

// Puts the number of the member in front of the message.
std::string about_member(std::size_t member, std::string_view message);

// Takes `steps` steps of size clock.h with the running members from `first` up to but not including `last`. Returns how
// many of them failed. The members are put into the lanes anew for each batch of steps, so those that have failed take
// no lane.
std::size_t step_members(Members& members, std::size_t first, std::size_t last, Stepper& stepper,
                         const ParameterValues& parameters, Clock clock, std::size_t steps) noexcept;

// Finds out why each member that has just failed in a step of size h did so, and sets its status. If memory runs out
// meanwhile, the remaining ones get CONTACT_ERROR_MEMORY.
void examine_failures(Members& members, const Plan& plan, const Parameters& parameters, double h);

}  // namespace contact
