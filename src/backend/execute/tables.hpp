// The three tables of a staged program, and the code that fills them. Both back ends read the same tables.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "backend/execute/procedure_sites.hpp"
#include "backend/stage/staging.hpp"
#include "backend/tape/evaluator.hpp"

namespace contact {

// The values of the parameters: for each, one that all members share, and one for each member if they differ.
struct ParameterValues {
  std::vector<double> shared;
  std::vector<std::vector<double>> each;

  double of(std::size_t parameter, std::size_t member) const {
    return each[parameter].empty() ? shared[parameter] : each[parameter][member];
  }
};

class Tables {
 public:
  // The program must outlive the tables.
  Tables(const StagedProgram& program, std::size_t lanes);

  // The most steps for which the timed table has room.
  std::size_t max_steps() const { return max_steps_; }

  void fill_shared(double h, const ParameterValues& parameters);

  // For the block whose lanes hold these members.
  void fill_member(double h, const ParameterValues& parameters, const std::size_t* members);

  // For the steps that begin at these times. The shared table must be filled for the same h.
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
  std::array<std::vector<LaneEvaluator>, kTables> evaluators_;  // one for each routine
  std::unique_ptr<Sites> sites_;                                // if a table calls a procedure
};

}  // namespace contact
