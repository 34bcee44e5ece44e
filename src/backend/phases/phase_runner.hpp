// Holds the memory of a collocation program for one thread, and runs its routines (stage/phases.hpp) in either back
// end.
#pragma once

#include <vector>

#include "backend/phases/routine_code.hpp"
#include "backend/tape/evaluator.hpp"

namespace contact {

class PhaseRunner {
 public:
  // The arguments must outlive the runner.
  PhaseRunner(const CollocationProgram& source, const PhasedProgram& program, const RoutineCode& code);

  std::size_t lanes() const { return lanes_; }

  // The rows of variables that have a single value.
  double* at(std::size_t offset) { return &memory_[offset]; }
  std::vector<double*> rows_of(const Vector& variables);
  double* row_of(Port port) const { return ports_[static_cast<std::size_t>(port)]; }

  // With one trajectory, the value fills the whole row.
  void set(double* row, std::size_t lane, double value) const {
    if (lanes_ == 1) {
      std::fill_n(row, length_, value);
    } else {
      row[lane] = value;
    }
  }

  bool is_any_positive(Port port) const { return is_any_positive(row_of(port)); }

  // The first run of a routine may need memory.
  void run(Job job) {
    const RoutineCode::Entry& entry = entries_[static_cast<std::size_t>(job)];
    if (entry.function == nullptr) return run_slowly(job);
    entry.function(memory_.data(), entry.pool);
  }

  // Solves the equations of a step that has begun, and ends it with the routine `last`.
  void solve(Job last) {
    run(Job::iterate);
    run(last);
    if (!is_any_positive(Port::pending)) return;
    run(Job::take_care);
    run(Job::iterate);
    run(last);
  }

 private:
  bool is_any_positive(const double* row) const {
    bool is_any = false;
    for (std::size_t lane = 0; lane < lanes_; ++lane) is_any |= row[lane] > 0;
    return is_any;
  }

  void run_slowly(Job job);
  void interpret(std::size_t index);
  void interpret(const TapePhase& phase, LaneEvaluator& evaluator);
  void cross(const CrossingPhase& phase, const CrossingPhase::Operands& operands, std::size_t lane);

  const PhasedProgram* program_;
  const RoutineCode* code_;
  std::vector<RoutineCode::Entry> entries_;  // by job, once it has run
  std::size_t length_;
  std::size_t lanes_;
  AlignedDoubles memory_;
  std::vector<double*> ports_;
  std::vector<std::vector<LaneEvaluator>> evaluators_;  // one for each tape of each routine that is interpreted
  std::vector<double> mask_;                            // its values at the start of the routine that is interpreted
};

}  // namespace contact
