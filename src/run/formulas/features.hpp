// Prepares the tapes with which feature_watch.hpp samples the functions in a formula that can hide something narrow
// (symbolic/narrow_features.hpp).
#pragma once

#include <optional>
#include <vector>

#include "run/formulas/scope.hpp"
#include "symbolic/narrow_features.hpp"

namespace contact {

// This object never changes, so threads can share it.
class Features {
 public:
  // The arguments mean the same as for a Scope. With no formulas, the features are those of H, but without its
  // switches, which switches.hpp finds.
  Features(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Plan& plan);

  const Scope& scope() const { return scope_; }
  bool empty() const { return groups_.empty(); }

 private:
  friend class FeatureWatch;

  using Kind = NarrowFeature::Kind;

  // The functions that stand outside all long sums, or those in the body of one nest of sums.
  struct Group {
    const Nest* nest;
    std::vector<FeatureInFormula> functions;
    // Three outputs for each function: its argument, its exponent, and the power to which the formula raises it.
    BoundTape arguments;
    // Three more, for powers: the product in which the power is a factor, the rounding error of the base, and the
    // rounding error of the product.
    BoundTape details;
  };

  void add_group(const Vector& roots, const Nest* nest);

  Scope scope_;
  bool has_switches_;
  std::vector<Group> groups_;
};

}  // namespace contact
