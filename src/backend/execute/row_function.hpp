// Computes one expression for many lanes at once, from rows of numbers that lie anywhere in memory. So it can read the
// states in the memory of another kernel, with no copy.
#pragma once

#include <array>
#include <cstring>
#include <optional>

#include "backend/execute/kernel.hpp"
#include "backend/jit/machine_code.hpp"
#include "backend/tape/evaluator.hpp"

namespace contact {

// Whether all these lanes have the very bits of a whole number. It is quick enough to be asked after every step.
template <int kValue>
bool are_all(const double* row, std::size_t lanes) {
  static constexpr auto kWanted = [] {
    std::array<double, kMaxLanes> wanted{};
    for (double& lane : wanted) lane = kValue;
    return wanted;
  }();
  // NOLINTNEXTLINE(*-memory-comparison,*-exp42-c,*-flp37-c): the bits are what is asked for
  return std::memcmp(row, kWanted.data(), lanes * sizeof(double)) == 0;
}

// It never changes, so threads share it.
class RowFunction {
 public:
  // The tape has one output, and calls no procedure. The rows hold a single lane, unless `has_vectors` is set. They
  // then consist of whole vectors, which are aligned, and have at most kMaxLanes lanes.
  RowFunction(Tape tape, Backend backend, bool has_vectors);

 private:
  friend class RowRunner;

  Tape tape_;
  bool has_vectors_;
  RowCode code_;  // it has no function if the tape is interpreted
};

// The memory with which one thread runs a RowFunction.
class RowRunner {
 public:
  // The function must outlive the runner.
  explicit RowRunner(const RowFunction& function);

  // `rows` has a row for each input of the tape.
  void run(const double* const* rows, std::size_t lanes, double* results) {
    if (code_ == nullptr) return interpret(rows, lanes, results);
    code_(rows, results, results + lanes);
  }

 private:
  void interpret(const double* const* rows, std::size_t lanes, double* results);

  RowCode::Function code_;
  std::size_t inputs_;
  std::optional<LaneEvaluator> of_lanes_;
  std::optional<ScalarEvaluator<double>> of_one_;
};

}  // namespace contact
