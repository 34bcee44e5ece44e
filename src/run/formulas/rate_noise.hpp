// The rounding errors of the rates of the state, from the formula for H.
//
// Near its point of rest, the force 1 − exp(−x) has the rounding of a number near 1. No step is short enough to make
// that error small beside the momentum, so the step control must know to let it pass.
#pragma once

#include <memory>
#include <vector>

#include "run/formulas/features.hpp"

namespace contact {

// What the step control knows of the parts of H that are formulas. It is immutable, so threads share it.
class HamiltonianFeatures {
 public:
  HamiltonianFeatures(const Hamiltonian& hamiltonian, const Plan& plan);

  const Features& features() const { return features_; }

 private:
  friend class RateNoise;

  // For H outside its sums, or for the body of one nest: the error of its value, and then of each of its slopes.
  struct Errors {
    const Nest* nest;
    std::size_t sum;  // that the nest belongs to
    BoundTape tape;
  };

  Features features_;
  std::size_t n_;
  std::vector<std::size_t> places_;  // of the coordinates that stand outside the sums
  std::vector<Errors> errors_;
  BoundTape weights_;  // the size of the derivative of H by each sum
};

// Evaluates those errors, on one thread.
class RateNoise {
 public:
  explicit RateNoise(std::shared_ptr<const HamiltonianFeatures> hamiltonian_features);

  // Writes one for each value of the state. It is 0 where it is not known.
  void operator()(Point point, const ParameterValues& parameters, double* noise);

 private:
  std::shared_ptr<const HamiltonianFeatures> hamiltonian_features_;
  ScopeEvaluator scope_;
  std::vector<ScalarEvaluator<double>> errors_;
  ScalarEvaluator<double> weights_;
};

}  // namespace contact
