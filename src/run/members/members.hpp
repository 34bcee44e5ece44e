// The members of an ensemble, and the stepping of a range of them on one thread.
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

// What a member has for itself if it chooses its own steps.
struct OwnTime {
  Clock clock{0};
  Pace pace;
};

struct Members {
  // The status of a member that has failed, until its step has been examined.
  static constexpr contact_status kUnexamined = CONTACT_ERROR_MEMBERS_FAILED;

  // All running, with these records of the plan.
  Members(std::vector<double> all, const Plan& plan);

  std::size_t count() const { return status.size(); }
  std::size_t failed() const;
  double* record(std::size_t member) { return &records[member * record_size]; }
  const double* record(std::size_t member) const { return &records[member * record_size]; }

  // The clock of the running member that is farthest from this time, or that time if none is running.
  Clock hindmost(double t_end) const;

  std::size_t record_size;
  std::vector<double> records;
  std::vector<contact_status> status;
  std::vector<double> stopped_at;  // the time of a member that has failed
  std::vector<Fault> faults;       // and what a procedure had to say, if there are any
  std::vector<OwnTime> own_times;  // or none, without a tolerance
  std::string first_failure;
};

// The message, with the member that it is about.
std::string about_member(std::size_t member, std::string_view message);

// Takes `steps` steps of clock.h with the running members from `first` up to `last`, and returns how many of them
// failed. Blocks are packed afresh for each batch of steps, so failed members cost nothing.
std::size_t step_members(Members& members, std::size_t first, std::size_t last, Stepper& stepper,
                         const ParameterValues& parameters, Clock clock, std::size_t steps) noexcept;

// Finds out why the members that have just failed in a step of size h did. If memory runs out, that is their status.
void examine_failures(Members& members, const Plan& plan, const Parameters& parameters, double h);

}  // namespace contact
