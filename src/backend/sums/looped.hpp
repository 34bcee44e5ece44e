// Runs the step program of a large system, for one trajectory. Its sums take nearly all the time, so the few scalars
// between them are interpreted.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "backend/execute/replay.hpp"
#include "backend/sums/summation.hpp"

namespace contact {

// It is immutable once its sums are compiled, so threads share it.
struct StagedLoops {
  // A tape on scalars, with where each input comes from.
  struct Scalars {
    enum class From : std::uint8_t { time, duration, scalar, sum, parameter };

    Tape tape;
    std::vector<std::pair<From, std::size_t>> sources;
  };

  struct StagedRoutine {
    Scalars before;  // the weights, and a growth that comes first
    Scalars after;   // the next scalars, a growth that comes last, and the operands of the checks
    Vector checks;   // which must be positive
  };

  explicit StagedLoops(std::shared_ptr<const LoopedProgram> looped);

  Cost cost() const;

  std::shared_ptr<const LoopedProgram> program;
  StagedSums sums;
  std::vector<StagedRoutine> routines;
};

// After it is made, it allocates nothing.
class LoopRunner {
 public:
  // The staged loops must outlive it.
  explicit LoopRunner(const StagedLoops& staged);

  // Before the first step, and whenever the values or the member have changed.
  void load(const ParameterValues& parameters, std::size_t member);

  // Takes steps that begin at these times, and returns how many it completed. The state is at the end of the last.
  std::size_t run(double* state, double h, const double* times, std::size_t steps);

  // One step, call by call, as Replay takes it.
  std::optional<Replay::Failure> replay(double* state, double t, double h);

 private:
  void begin_step(const double* state);
  void run_call(const Call& call, double* state, double t, double h);
  void evaluate(const StagedLoops::Scalars& scalars, ScalarEvaluator<double>& evaluator, const double* state, double t,
                double tau);
  bool is_finite(const double* state) const;

  const StagedLoops* staged_;
  Summer summer_;
  std::vector<ScalarEvaluator<double>> before_;
  std::vector<ScalarEvaluator<double>> after_;
  std::vector<double> scalars_;
  std::vector<std::optional<double>> sums_;  // those that the present call has found
  std::vector<double> saved_;                // the state at the start of the step
};

}  // namespace contact
