// The interpreter of tapes: on one number of any precision, or on many lanes of doubles at once.
//
// An evaluator owns its registers. Set the inputs, run, and read the outputs. Inputs survive a run, unless an
// output is to replace them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "backend/tape/aligned.hpp"
#include "backend/tape/block.hpp"
#include "backend/tape/instruction_set.hpp"
#include "backend/tape/tape.hpp"
#include "symbolic/procedure.hpp"

namespace contact {

using Replaced = std::vector<std::optional<std::uint32_t>>;

// A tape whose values have been assigned to registers. The inputs take the first registers and the constants the next.
// Each of the others is used again once its value is no longer needed.
struct RegisterCode {
  struct Operation {
    Code code;
    Elementary function;
    std::uint32_t result;
    std::array<std::uint32_t, 3> operands;
    std::uint32_t procedure;
    std::uint32_t position;
  };

  // For each output, `replaced` may name an input that the output replaces, as the new x replaces the old. The output
  // is then written to the register of that input, unless the input is still needed at that point.
  explicit RegisterCode(const Tape& tape, const Replaced& replaced = {});

  std::size_t inputs = 0;
  std::size_t registers = 0;
  std::vector<double> constants;
  std::vector<Operation> operations;
  std::vector<std::uint32_t> outputs;
};

// Runs a tape on single numbers. Real is double or long double.
template <class Real>
class ScalarEvaluator {
 public:
  explicit ScalarEvaluator(const Tape& tape);

  Real* input(std::size_t i) { return &registers_[i]; }
  const Real* output(std::size_t i) const { return &registers_[code_.outputs[i]]; }
  void run(Site* sites = nullptr);

 private:
  RegisterCode code_;
  std::vector<Real> registers_;
};

class LaneEvaluator {
 public:
  static constexpr std::size_t kLanes = kMaxLanes;

  explicit LaneEvaluator(const Tape& tape, const Replaced& replaced = {});
  LaneEvaluator(LaneEvaluator&&) = default;
  LaneEvaluator& operator=(LaneEvaluator&&) = default;

  // A row holds one value for each lane. The rows of the inputs are consecutive in memory, unless `bind` moves them.
  double* input(std::size_t i) { return rows_[i]; }
  const double* output(std::size_t i) const { return rows_[code_.outputs[i]]; }

  // From now on, input i is read from this row in the caller's memory.
  void bind(std::size_t i, double* row) { rows_[i] = row; }

  // Sets all the lanes of an input.
  void broadcast(std::size_t i, double value);

  void run(Site* sites) { run_first(kLanes, sites); }

  // Computes the first `lanes` lanes, at least.
  void run_first(std::size_t lanes, Site* sites = nullptr);

 private:
  RegisterCode code_;
  AlignedDoubles registers_;
  std::vector<double*> rows_;
  Isa isa_ = host_isa();
};

}  // namespace contact
