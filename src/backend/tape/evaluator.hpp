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
#include "backend/tape/tape.hpp"
#include "backend/tape/vector_math.hpp"
#include "symbolic/procedure.hpp"

namespace contact {

using Replaced = std::vector<std::optional<std::uint32_t>>;

// A tape on registers. The inputs come first and the constants next; the others are reused as their values die.
struct RegisterCode {
  struct Operation {
    Code code;
    Elementary function;
    std::uint32_t result;
    std::array<std::uint32_t, 3> operands;
    std::uint32_t procedure;
    std::uint32_t position;
  };

  // `replaced` may name for each output an input that it replaces. It then takes that register, if it is free by then.
  explicit RegisterCode(const Tape& tape, const Replaced& replaced = {});

  std::size_t inputs = 0;
  std::size_t registers = 0;
  std::vector<double> constants;
  std::vector<Operation> operations;
  std::vector<std::uint32_t> outputs;
};

// For double and long double.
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

  // The rows of the inputs lie one after another, until they are bound.
  double* input(std::size_t i) { return rows_[i]; }
  const double* output(std::size_t i) const { return rows_[code_.outputs[i]]; }

  // Has an input lie in the caller's memory from now on.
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
