// Estimates the rounding errors in the rates x', u' and p', from the formula for H.
//
// For example, near x = 0 the force 1 − exp(−x) is tiny, but has the rounding error of a number near 1. The momentum is
// tiny there too, and no step is short enough to make that error small beside it. So the control of variable steps must
// know this error, and allow for it.
#pragma once

#include <memory>
#include <vector>

#include "run/formulas/features.hpp"

namespace contact {

// What the control of variable steps knows about the parts of H that are formulas: the functions that could hide a
// narrow feature (features.hpp), and bounds on the rounding errors. It never changes, so threads can share it.
class HamiltonianFeatures {
 public:
  HamiltonianFeatures(const Hamiltonian& hamiltonian, const Plan& plan);

  const Features& features() const { return features_; }

 private:
  friend class RateNoise;

  // A tape for the rounding error of an expression, and then for those of its derivatives by the coordinates. The
  // expression is the body of `nest` in a looped sum, or H outside its sums if `nest` is null.
  struct Errors {
    const Nest* nest;
    std::size_t sum;  // the index of the sum to which the nest belongs
    BoundTape tape;
  };

  Features features_;
  std::size_t n_;
  std::vector<std::size_t> places_;  // the index in the state of each coordinate that H uses outside its sums
  std::vector<Errors> errors_;
  BoundTape weights_;  // |∂H/∂S| for each looped sum S
};

// Evaluates those bounds at a state. Each thread needs an object of its own.
class RateNoise {
 public:
  explicit RateNoise(std::shared_ptr<const HamiltonianFeatures> hamiltonian_features);

  // Writes the rounding error of the rate of each component of the state, or 0 where the error is not known.
  void operator()(Point point, const ParameterValues& parameters, double* noise);

 private:
  std::shared_ptr<const HamiltonianFeatures> hamiltonian_features_;
  ScopeEvaluator scope_;
  std::vector<ScalarEvaluator<double>> errors_;
  ScalarEvaluator<double> weights_;
};

}  // namespace contact
