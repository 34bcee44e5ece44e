// What the flags of `run` ask for, with their numbers read and checked.
#pragma once

#include <contact/contact.hpp>
#include <optional>
#include <string>

#include "arguments.hpp"
#include "table.hpp"

namespace cli {

struct Study {
  // `start` is the time at which the run, or its first member, begins.
  Study(const Arguments& arguments, double start);

  // Whether a time is not before that of --after, in a run that began at `start`.
  bool is_late_enough(double t, double start) const;

  // Unless --tolerance finds another: the size of a step, or the largest size if the run chooses its own.
  double step_for(double start) const;

  // The time between the rows of a run that begins at `start`, if it has rows at intervals.
  std::optional<double> interval_for(double start) const;

  double until;
  std::optional<double> tolerance;  // of the whole run
  std::optional<double> step;
  std::optional<double> every;
  std::optional<double> after;
  bool is_variable;  // whether the run chooses its own steps
  bool has_section;
  bool has_exponents;
  bool is_sweep;
  std::optional<std::int64_t> threads;
  std::string backend;  // as an option, or ""
};

// The tolerance for each step that the command adds to the options, or "".
std::string tolerance_option(const Arguments& arguments);

// Has the integrator track the exponents of --lyapunov, if that is given.
void add_tracking(contact::Integrator& integrator, const Arguments& arguments, const Study& study);

// The event of --section has this number, and its zeros hold the rows of the table.
constexpr std::int64_t kSectionEvent = 0;
void add_events(contact::Integrator& integrator, const Arguments& arguments, const Table& table);

}  // namespace cli
