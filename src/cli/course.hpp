// Takes a run to its end in stretches, and writes the rows of each.
//
// Every call of the library aims at the end of the run, and is cancelled after some whole steps. So the run has the
// bits of a single call, wherever the rows and the stretches fall.
#pragma once

#include <optional>

#include "drift.hpp"
#include "table.hpp"
#include "times.hpp"

namespace cli {

struct Stepping {
  double h;  // > 0: the size of a step, or the largest size if the run chooses its own
  bool is_variable;
};

class Course {
 public:
  // Refuses steps and rows that do not go together.
  Course(Problem& problem, double until, Stepping stepping, double every, Table& table, Console& console);

  // Writes the rows between the start and the end. A `drift` gets some looks at the run on the way.
  contact::Outcome follow(Drift* drift);

 private:
  double distance_to(double t) const { return std::abs(t - start_); }

  // Neither gives an outcome if the run goes on after the stretch.
  std::optional<contact::Outcome> take_fixed(Drift* drift);
  std::optional<contact::Outcome> take_variable();

  // The times of the next rows: all within this distance from the start, and at least `least`.
  std::vector<double> times_within(double distance, std::int64_t least) const;

  // With the progress callback that is set, which ends the stretch.
  std::optional<contact::Outcome> take(const std::vector<double>& times);

  contact::Integrator& run_;
  double start_;
  double until_;
  Stepping stepping_;
  Times times_;
  Table& table_;
  Console& console_;
  std::int64_t next_row_ = 1;
  std::int64_t length_ = 1;  // of the next stretch: in fixed steps, or else in rows
  std::int64_t most_length_ = 1;
  std::int64_t steps_done_ = 0;
  double longest_next_step_;  // that the run may choose
};

}  // namespace cli
