// Splitting schemes, all in one form.
//
// For pieces 1..K let χ(h) run their flows in that order, and let its adjoint χ*(h) run them in reverse. A scheme is
//   χ(α₁h) χ*(α₂h) χ(α₃h) χ*(α₄h) ...
// in time order. Lie-Trotter is α = (1), and Strang is α = (½, ½).
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace contact {

// What a scheme asks of its pieces. A Runge-Kutta-Nyström (RKN) scheme reaches its order only on a drift quadratic in
// p and a kick V(x, t), with any γu and the clock going with the drift, and it fixes which of the two comes first.
enum class Structure : std::uint8_t { any, drift_then_kick, kick_then_drift };

struct Scheme {
  std::string name;
  int order;
  Structure structure;
  std::string citation;
  std::vector<long double> alphas;

  // Whether it is a composition of Strang steps.
  bool is_composition() const;
};

const std::vector<Scheme>& all_schemes();

// The name must be that of one of all_schemes().
const Scheme& scheme_named(std::string_view name);

// One piece run for weight·h.
struct Substep {
  std::size_t piece;
  long double weight;
};

// The substeps of one step, in time order. `merges` tells for each piece whether its neighbouring substeps may be
// merged, as those of an exact flow may. The two halves at the middle of a Strang step always are.
std::vector<Substep> compose(const Scheme& scheme, const std::vector<bool>& merges);

}  // namespace contact
