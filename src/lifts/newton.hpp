// Newton's method on one lane of a procedure's inner function.
//
// Its Jacobian comes from differences. That affects how fast it converges and not what it converges to, and it needs
// no second derivatives from a callback.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "symbolic/procedure.hpp"

namespace contact {

// What the first outputs of the inner function are.
enum class Equations : std::uint8_t {
  fixed_point,  // Φ(y), for y = Φ(y) on the branch that starts from Φ' = 0 at h = 0
  residual,     // R(y), for R(y) = 0
};

class Newton {
 public:
  // Its matrix is dense, so it gives up on more unknowns than this.
  static constexpr std::size_t kMaxUnknowns = 1000;

  // The groups must outlive it. With more than kMaxUnknowns, it takes its memory only when it is first needed.
  Newton(Equations form, const std::vector<std::size_t>& groups);
  ~Newton();

  // Starts from the lane's variables, and leaves the solution there. The frame's arguments are the first guess.
  contact_status solve(const Frame& frame, std::size_t lane);

 private:
  class Workspace;
  Equations form_;
  const std::vector<std::size_t>* groups_;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace contact
