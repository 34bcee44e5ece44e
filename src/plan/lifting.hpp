// Pieces that are integrated numerically: by a lift that the user or the planner chose, or by the user's own method.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "callbacks/callback.hpp"
#include "lifts/lifts.hpp"
#include "options/options.hpp"
#include "plan/piece.hpp"

namespace contact {

struct Lift {
  // The last is the planner's alone: the formula of DOP853 at a fixed step.
  enum class Method : std::uint8_t { symplectic_euler, verlet, gauss, euler, rk4, adams, dop853, rk8 };

  Method method = Method::gauss;
  std::size_t substeps = 1;
  Route route = Route::forward;
  Tolerance tolerance;
};

// The keys that read_lift reads.
std::vector<std::string_view> lift_keys();

std::size_t read_substeps(const Options& options, std::size_t least = 1, std::size_t by_default = 1);

// The lift that the options ask for, if any. Refuses an option that this lift would ignore.
std::optional<Lift> read_lift(const Options& options);

// H in the form that the lift needs. Refuses one of the wrong class, with the offending term and a lift that fits.
Expr fit_to(const Lift& lift, Expr hamiltonian);

Piece lifted_piece(const Jet& z, Expr hamiltonian, const Lift& lift);

// For what has no exact flow: a prolonged lift where that fits, and else a Gauss method, at the order of the scheme.
Piece lifted_piece(const Jet& z, Expr hamiltonian);

// What the user says of their own method.
struct MethodTraits {
  static std::vector<std::string_view> keys();

  MethodTraits() = default;
  MethodTraits(const Options& options, Callback::Kind kind);

  double order = Piece::kExact;
  bool symmetric = false;
  bool prolonged = false;
  std::size_t substeps = 1;
};

Piece method_piece(const Jet& z, const Callback& method, const MethodTraits& traits);

}  // namespace contact
