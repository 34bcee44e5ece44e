// Takes trajectories to their end in stretches, and hands over the rows of each stretch.
//
// Every call of the library aims at the end of the run, and is cancelled after some whole steps. So a trajectory has
// the bits of a single call, wherever the rows and the stretches fall.
#pragma once

#include <functional>
#include <optional>

#include "console.hpp"
#include "drift.hpp"
#include "study.hpp"
#include "times.hpp"
#include "trajectories.hpp"
#include "writing/checkpoint_file.hpp"

namespace cli {

// Gets the values of some whole rows of one member, which come after all that it has got of that member.
using RowTaker = std::function<void(std::size_t member, const std::vector<double>& values)>;

// Has the library see to it that the whole run meets the tolerance. Returns the largest step of that run.
double meet_tolerance(contact::Integrator& integrator, const Study& study, Console& console);

// The most members that one Course can take from this time, if it may hold about so many values at once.
double most_members(const Study& study, const Table& table, double start, double values);

class Course {
 public:
  // h is the size of a step, or the largest size if the run chooses its own. Refuses steps and rows that do not go
  // together.
  Course(Trajectories& run, const Study& study, const Table& table, double start, double h, RowTaker take_rows);

  // Returns true once every member has arrived, stopped or failed. A `drift` gets some looks at the run on the way.
  bool take_stretch(Drift* drift);

  // The stretches begin short, and grow while they are quick. A course may take over the length that one like it found.
  std::int64_t quick_length() const { return quick_length_; }
  void begin_with(std::int64_t length);

  // Of the running member that is farthest behind, and the share of the way that it has come.
  double time() const { return time_; }
  double fraction() const { return distance_to(time_) / distance_to(study_.until); }

  // Whether a row of this member could not be computed, although its steps went on.
  bool has_lost_row(std::size_t member) const { return next_rows_[member] == kLost; }

  // How far the rows have come.
  void save(CheckpointWriter& file) const;
  void load(CheckpointReader& file);

 private:
  static constexpr std::int64_t kLost = -1;

  double distance_to(double t) const { return std::abs(t - start_); }
  std::int64_t rows() const { return times_ ? times_->count() : 0; }

  void allow(std::int64_t steps);
  bool take_freely();
  bool take_fixed(Drift* drift);
  bool take_variable(Drift* drift);

  // The times of the next rows: all within this distance from the start, and so many more.
  std::vector<double> times_within(double distance, std::int64_t more) const;
  double longest_next_step() const;

  // With the progress callback that is set, which ends the stretch.
  bool take(const std::vector<double>& times);
  void hand_over_samples(std::size_t count);
  void hand_over_zeros();
  void take_stock();

  Trajectories& run_;
  const Study& study_;
  const Table& table_;
  double start_;
  double h_;
  RowTaker take_rows_;
  double interval_;  // between rows, or infinity
  std::optional<Times> times_;
  std::vector<std::int64_t> next_rows_;  // for each member, as an index of times_
  std::int64_t next_row_ = 0;            // the least of those, among the members that are running
  double time_;
  std::vector<double> samples_;
  std::int64_t length_ = 1;  // of the next stretch: in rows for take_variable, and else in steps
  std::int64_t most_length_ = 1;
  std::int64_t quick_length_ = 1;
  bool has_been_slow_ = false;
  std::int64_t steps_done_ = 0;
  double longest_step_ = 0;  // that the run has chosen so far
  bool has_room_for_all_ = false;
};

}  // namespace cli
