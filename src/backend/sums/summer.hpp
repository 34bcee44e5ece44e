// The values of the long sums in formulas that are sampled or watched during a run.
#pragma once

#include <memory>
#include <vector>

#include "backend/sums/passes.hpp"

namespace contact {

// A pass for each nest of each sum. It never changes, so threads share it.
class StagedSums {
 public:
  // The sums must outlive it.
  explicit StagedSums(const Sums& sums);

 private:
  friend class Summer;

  const ParameterArrays* arrays_;
  Graph graph_;
  std::vector<std::vector<Pass>> passes_;
  Bodies bodies_;
};

// The memory with which one thread adds them up. After it is made, it allocates nothing.
class Summer {
 public:
  // The staged sums must outlive it.
  explicit Summer(const StagedSums& staged);

  // Call this before the first sum, and whenever the parameters or the member have changed.
  void load(const ParameterValues& parameters, std::size_t member);

  double value(std::size_t sum, const double* state, double t);

 private:
  std::unique_ptr<ArrayValues> arrays_;
  std::vector<std::vector<PassRunner>> runners_;
};

}  // namespace contact
