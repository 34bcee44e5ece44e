// The back end that needs no compiler. It runs the steps of a staged program by interpreting the body of each call, and
// treats a Block just as a compiled kernel does.
#pragma once

#include <vector>

#include "backend/stage/staging.hpp"
#include "backend/tape/block.hpp"
#include "backend/tape/evaluator.hpp"

namespace contact {

class Interpreter {
 public:
  // `lanes` is 1 or LaneEvaluator::kLanes. The program must outlive the interpreter.
  Interpreter(const StagedProgram& program, std::size_t lanes);

  void run(const Block& block);

 private:
  template <std::size_t kLanes, class Evaluator>
  void run_with(std::vector<Evaluator>& bodies, const Block& block);

  const StagedProgram* program_;
  std::vector<ScalarEvaluator<double>> scalar_bodies_;  // one for each routine, if there is one lane
  std::vector<LaneEvaluator> lane_bodies_;              // one for each routine, if there are many
  AlignedDoubles slots_;                                // [slot][lane]: the working copy of the slots during a step
};

}  // namespace contact
