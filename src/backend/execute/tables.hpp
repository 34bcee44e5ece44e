// The three tables of a staged program (stage/staging.hpp), and the code that fills them. The interpreter and the
// compiled code read the same tables. They are always filled by interpreting their tapes, for many lanes at once.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "backend/execute/procedure_sites.hpp"
#include "backend/stage/staging.hpp"
#include "backend/tape/evaluator.hpp"

namespace contact {

// The values of the parameters, by the index of the parameter.
struct ParameterValues {
  std::vector<double> shared;             // the value for all members
  std::vector<std::vector<double>> each;  // the value for each member, or empty if they share one

  double of(std::size_t parameter, std::size_t member) const {
    return each[parameter].empty() ? shared[parameter] : each[parameter][member];
  }
};

class Tables {
 public:
  // `lanes` is the number of members in a block. The program must outlive the tables.
  Tables(const StagedProgram& program, std::size_t lanes);

  // The most steps for which the timed table has room.
  std::size_t max_steps() const { return max_steps_; }

  // Call this whenever h or a parameter has changed.
  void fill_shared(double h, const ParameterValues& parameters);

  // Fills the member table for one block. members[lane] is the index of the member in each lane.
  void fill_member(double h, const ParameterValues& parameters, const std::size_t* members);

  // Fills the timed table for the steps that begin at these times. The shared table must have been filled for the same
  // h.
  void fill_timed(double h, const double* times, std::size_t steps);

  const double* data(Store table) const { return tables_[table].data(); }

 private:
  void fill_by_steps(double h, const double* times, std::size_t steps, double* table);
  void fill_by_calls(double h, const double* times, std::size_t steps, double* table);
  void run(LaneEvaluator& evaluator, std::size_t lanes);

  const StagedProgram* program_;
  std::size_t lanes_;
  std::size_t max_steps_;
  std::array<AlignedDoubles, kTables> tables_;
  std::array<std::vector<LaneEvaluator>, kTables> evaluators_;  // for each table, one for each routine
  std::unique_ptr<Sites> sites_;                                // null unless a table calls a procedure
};

}  // namespace contact
