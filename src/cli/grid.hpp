// The members of a sweep: every combination of a row of --starts and a value of each --vary. As in nested loops, the
// rows are outermost and the last --vary is innermost.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "decimals.hpp"
#include "problem.hpp"
#include "starts.hpp"

namespace cli {

// Members that follow one another and start at the same time.
struct Batch {
  std::size_t count = 0;
  double t = 0;
  std::vector<double> varied;  // for one member after another, in the order of Grid::names
};

class Grid {
 public:
  Grid(const Arguments& arguments, Problem& problem, std::optional<Starts> starts);

  std::int64_t count() const { return count_; }

  bool has_times_from_file() const {
    return place_of_time_ && starts_ && sources_[*place_of_time_] < starts_->names().size();
  }

  // The varied parameters, and then the varied starts.
  std::size_t width() const { return names_.size(); }
  std::vector<std::string> headings() const;

  // At most so many members, from this one on. They count from 0.
  Batch batch(std::int64_t first, std::int64_t most);

  // Gives the members of the batch their parameters and starts. An integrator gets those of the first.
  void start(const Batch& batch, contact::Ensemble& ensemble) const;
  void start(const Batch& batch, contact::Integrator& integrator) const;

 private:
  struct Axis {
    Spacing values;
    std::int64_t stride = 1;  // the number of members in a row that share a value
    std::int64_t index = -1;  // of the value that was last needed
    double value = 0;
  };

  void append_member(std::int64_t member, std::vector<double>& varied);
  std::vector<double> start_values(const Batch& batch, std::size_t members) const;

  std::optional<Starts> starts_;
  std::vector<Axis> axes_;
  std::int64_t count_ = 1;
  std::int64_t members_in_row_ = 1;
  std::vector<std::string> names_;
  std::vector<std::size_t> sources_;  // for each name: its index among the columns of the file and then the axes
  std::size_t parameters_ = 0;
  std::optional<std::size_t> place_of_time_;
  Start shared_;             // by all members
  std::string start_names_;  // the shared, and then the varied
};

}  // namespace cli
