// Runs one pass over the terms of a sum.
#pragma once

#include <memory>
#include <vector>

#include "backend/sums/scalars.hpp"
#include "backend/sums/terms.hpp"

namespace contact {

// The values of the indexed parameters for one member, with each array in one piece.
class ArrayValues {
 public:
  // The arrays must outlive it.
  explicit ArrayValues(const ParameterArrays& arrays);

  void load(const ParameterValues& parameters, std::size_t member);
  const double* data(std::size_t array) const { return values_[array].data(); }

 private:
  const ParameterArrays* arrays_;
  std::vector<std::vector<double>> values_;
};

// After it is made, it allocates nothing.
class PassRunner {
 public:
  // The pass, the bodies and the arrays must outlive it.
  PassRunner(const Pass& pass, const Bodies& bodies, const ArrayValues& arrays);

  void load(const ParameterValues& parameters, std::size_t member) { scalars_.load(parameters, member); }

  // Reads the memory at `from`, and writes the totals and the pushes to the memory at `to`. Those may be the same. If
  // the body is compiled, the memory at `from` must end with kSparePlaces.
  void run(const double* from, double* to, CallTimes times);

 private:
  const Pass* pass_;
  const PassBody* body_;
  const ArrayValues* arrays_;
  std::vector<Pass::Operand> operands_;  // in the order of the body's inputs
  Scalars scalars_;                      // the common values of the body, and then the factors of each output
  PassInputs inputs_;
  std::unique_ptr<TermRunner> terms_;
};

}  // namespace contact
