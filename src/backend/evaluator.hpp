// The interpreter of tapes: on one number of any precision, or on many lanes of doubles at once.
//
// An evaluator owns its registers. Set the inputs, run, and read the outputs. Inputs survive a run.
#pragma once

#include <cstdint>
#include <vector>

#include "backend/aligned.hpp"
#include "backend/block.hpp"
#include "backend/tape.hpp"
#include "symbolic/procedure.hpp"

namespace contact {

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

  explicit RegisterCode(const Tape& tape);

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

  explicit LaneEvaluator(const Tape& tape);

  double* input(std::size_t i) { return &registers_[i * kLanes]; }
  const double* output(std::size_t i) const { return &registers_[code_.outputs[i] * kLanes]; }

  void run(Site* sites) { run_first(kLanes, sites); }

  // Computes the first `lanes` lanes, at least.
  void run_first(std::size_t lanes, Site* sites = nullptr);

 private:
  RegisterCode code_;
  AlignedDoubles registers_;
};

}  // namespace contact
