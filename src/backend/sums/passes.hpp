// Runs one pass over the terms of a sum.
//
// It takes 64 consecutive terms at a time, one in each lane, as a kernel takes the members of an ensemble. It gathers
// their operands into rows, runs the body on the rows, and scatters the pushes from the rows of the results.
#pragma once

#include <optional>
#include <vector>

#include "backend/sums/bodies.hpp"
#include "backend/sums/scalars.hpp"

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
  // The pass, its body and the arrays must outlive it.
  PassRunner(const Pass& pass, const PassBody& body, const ArrayValues& arrays);

  void load(const ParameterValues& parameters, std::size_t member) { common_.load(parameters, member); }

  // Reads the memory at `from`, and writes the totals and the pushes to the memory at `to`. Those may be the same.
  void run(const double* from, double* to, CallTimes times);

  // What the loop over the terms works on.
  struct Rows {
    struct Source {
      std::size_t element;
      const double* values;  // null for an index, whose place is its value
    };

    const Pass* pass;
    InnerCode code;
    std::optional<LaneEvaluator> evaluator;  // if there is no code
    AlignedDoubles memory;                   // the rows of the code
    double* inputs = nullptr;
    std::vector<const double*> outputs;
    std::vector<Source> sources;  // of each input that is an operand
    AlignedDoubles totals;        // [total][lane]
  };

 private:
  const ArrayValues* arrays_;
  std::vector<Pass::Operand> operands_;  // in the order of the body's inputs
  Scalars common_;
  Rows rows_;
};

}  // namespace contact
