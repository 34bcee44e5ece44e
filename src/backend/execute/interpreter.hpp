// The back end that needs no compiler. It runs a staged program on one lane, or on LaneEvaluator::kLanes.
#pragma once

#include <vector>

#include "backend/stage/staging.hpp"
#include "backend/tape/block.hpp"
#include "backend/tape/evaluator.hpp"

namespace contact {

class Interpreter {
 public:
  // The program must outlive the interpreter.
  Interpreter(const StagedProgram& program, std::size_t lanes);

  void run(const Block& block);

 private:
  template <std::size_t kLanes, class Evaluator>
  void run_with(std::vector<Evaluator>& bodies, const Block& block);

  const StagedProgram* program_;
  std::vector<ScalarEvaluator<double>> scalar_bodies_;
  std::vector<LaneEvaluator> lane_bodies_;
  AlignedDoubles slots_;  // [slot][lane], within a step
};

}  // namespace contact
