// The loop over the terms of a pass, which is either interpreted or compiled.
#pragma once

#include <memory>
#include <vector>

#include "backend/sums/bodies.hpp"

namespace contact {

// The values with which a pass runs its body (bodies.hpp).
struct PassInputs {
  std::vector<std::size_t> elements;  // of each operand
  std::vector<const double*> arrays;  // of each operand; null for an index, whose place is its value
  std::vector<double> common;
  std::vector<double> factors;  // for each output, the product of its factors
};

// After it is made, it allocates nothing.
class TermRunner {
 public:
  TermRunner() = default;
  TermRunner(const TermRunner&) = delete;
  TermRunner& operator=(const TermRunner&) = delete;
  virtual ~TermRunner() = default;

  // Writes the totals and adds the pushes to the memory at `to`.
  virtual void run(const PassInputs& inputs, double* to) = 0;
};

// The arguments must outlive the result.
std::unique_ptr<TermRunner> interpreted_terms(const Pass& pass, const PassBody& body);
std::unique_ptr<TermRunner> compiled_terms(const Pass& pass, const PassBody& body, const Batches& batches);

}  // namespace contact
