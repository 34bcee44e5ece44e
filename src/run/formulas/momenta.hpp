// Finds momenta from velocities, by Newton's method on x' = ∂H/∂p from p = 0. If H is quadratic in p, the first step
// gives the answer, and the second removes its rounding.
#pragma once

#include <optional>
#include <vector>

#include "run/formulas/scope.hpp"

namespace contact {

class Momenta {
 public:
  // For the momenta of these positions, in ascending order. The other momenta are given.
  Momenta(std::vector<std::size_t> positions, const Hamiltonian& hamiltonian, const Plan& plan);

  // Writes those momenta into the state. There is a velocity for each of the n positions. On failure, returns a
  // position whose velocity has not been reached.
  std::optional<std::size_t> solve(double t, const std::vector<double>& velocities, const ParameterValues& parameters,
                                   std::size_t member, double* state);

 private:
  // Unknowns that are coupled with one another, and with no others. They are numbered as in `positions_`.
  struct Block {
    std::vector<std::size_t> unknowns;
    std::vector<std::size_t> slopes;  // its entries of `slopes_`
  };

  // The derivative of one velocity by one momentum. The tape gives these after the velocities.
  struct Slope {
    std::size_t row;
    std::size_t column;
  };

  BoundTape with_slopes();
  void find_blocks();
  std::pair<double, std::size_t> worst_miss(const std::vector<double>& velocities);
  void find_step(const Block& block);
  double& momentum(std::size_t unknown) { return record_[n_ + 1 + positions_[unknown]]; }
  double slope(std::size_t i) { return *evaluator_.output(positions_.size() + i); }

  std::size_t n_;
  std::vector<std::size_t> positions_;
  Scope scope_;
  std::vector<Slope> slopes_;
  BoundTape tape_;
  ScopeEvaluator scope_evaluator_;
  ScalarEvaluator<double> evaluator_;
  std::vector<Block> blocks_;
  std::vector<std::size_t> place_in_block_;
  std::vector<double> record_;
  std::vector<double> misses_;
  std::vector<double> sizes_;
  std::vector<double> step_;
};

}  // namespace contact
