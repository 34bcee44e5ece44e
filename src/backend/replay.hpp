// Runs a step program call by call, with nothing staged. It is slow, and sees where a step fails and why.
#pragma once

#include <optional>
#include <vector>

#include "backend/evaluator.hpp"
#include "symbolic/program.hpp"

namespace contact {

class Replay {
 public:
  struct Failure {
    std::size_t routine;
    bool blew_up;  // a value that had to be positive was not; otherwise a result is not finite
  };

  // The program must outlive the replay.
  explicit Replay(const Program& program);

  // One step from the time t, on the kept slots. After a failure they hold what the failing call was given.
  std::optional<Failure> step(std::vector<double>& kept, const std::vector<double>& parameters, double t, double h);

 private:
  struct Body {
    Vector inputs;
    std::size_t checks;  // the outputs are the slots, and then this many values that must be positive
    ScalarEvaluator<double> evaluator;
  };

  std::optional<Failure> run_call(const Call& call, const std::vector<double>& parameters, double t, double h);

  const Program* program_;
  ExprMap<std::size_t> slot_of_;
  std::vector<Body> bodies_;
  std::vector<double> slots_;
};

}  // namespace contact
