// Runs a step program call by call, with nothing staged or compiled. It is slow, and sees where a step fails and why.
#pragma once

#include <optional>
#include <vector>

#include "backend/execute/procedure_sites.hpp"
#include "symbolic/program.hpp"

namespace contact {

class Replay {
 public:
  struct Failure {
    std::size_t routine;
    Fault fault;  // with no procedure if the routine's own arithmetic failed
  };

  // The program must outlive the replay.
  explicit Replay(const Program& program);

  // One step from the time t, on the kept slots. After a failure they hold what the failing call was given.
  std::optional<Failure> step(std::vector<double>& kept, const std::vector<double>& parameters, double t, double h);

 private:
  struct Body {
    Vector inputs;
    Vector checks;  // the outputs are the slots, and then the operands of these, which must be positive
    ScalarEvaluator<double> evaluator;
  };

  Fault run_call(const Call& call, const std::vector<double>& parameters, double t, double h);

  const Program* program_;
  ExprMap<std::size_t> slot_of_;
  std::vector<Body> bodies_;
  Sites sites_;
  double completed_ = 0;
  std::vector<double> slots_;
};

}  // namespace contact
