// The functions in a formula that can hide something narrow, with the expressions that feature_watch.hpp samples.
#pragma once

#include <optional>
#include <vector>

#include "run/formulas/scope.hpp"

namespace contact {

// They are immutable, so threads share them.
class Features {
 public:
  // As a Scope takes them.
  Features(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Plan& plan);

  const Scope& scope() const { return scope_; }
  bool empty() const { return groups_.empty(); }

 private:
  friend class FeatureWatch;

  enum class Kind : std::uint8_t { wave, ridge, peak, power };

  struct Function {
    Kind kind;
    Expr argument;
  };

  // Those of the formulas outside their sums, or those of the body of one nest.
  struct Group {
    const Nest* nest;
    std::vector<Function> functions;
    BoundTape arguments;  // for each function: its argument, its exponent, and the power to which it is raised in turn
    BoundTape details;    // and the product that it is a factor of, and the rounding errors of its argument and of that
  };

  class Collector;

  Scope scope_;
  std::vector<Group> groups_;
};

}  // namespace contact
