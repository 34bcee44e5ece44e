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

// What a scheme asks of its pieces. A Runge-Kutta-Nyström (RKN) scheme reaches its order only for one drift that is
// quadratic in p and one kick V(x, t), and it fixes which of the two comes first. Any damping γu must be in the drift,
// and time must advance with the drift.
enum class Structure : std::uint8_t { any, drift_then_kick, kick_then_drift };

struct Scheme {
  std::string name;
  int order;
  Structure structure;
  std::string citation;
  std::vector<long double> alphas;

  // A collocation scheme splits nothing. It takes one step of the Gauss method of its order with the whole of H.
  bool is_collocation = false;

  // Only a force-gradient scheme has these: the weight c of each of its kicks (force_gradient.hpp).
  std::vector<long double> gradients{};

  // Whether the scheme is a sequence of Strang steps, so that α₁ = α₂, α₃ = α₄ and so on.
  bool is_composition() const;
};

inline constexpr int kHighestOrder = 16;
inline constexpr int kHighestOrderOfSplitting = 10;

const std::vector<Scheme>& all_schemes();

// The name must be that of one of all_schemes().
const Scheme& scheme_named(std::string_view name);

// The collocation scheme of at least this order.
const Scheme& collocation_scheme(int order);

// A substep runs one piece for the time weight·h.
struct Substep {
  std::size_t piece;
  long double weight;
};

// The substeps of one step, in time order. Where χ and χ* meet, the same piece runs twice in a row. `merges` tells for
// each piece whether those two runs may become one substep, as they may for an exact flow. At the middle of a Strang
// step they are merged in any case.
std::vector<Substep> compose(const Scheme& scheme, const std::vector<bool>& merges);

}  // namespace contact
