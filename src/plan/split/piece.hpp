// One piece of a splitting, and the contact map that stands for its flow.
//
// The planner writes H as a sum of pieces, such as the drift p²/2 + γu and the kick x²/2. The files of this folder make
// the pieces, and those of plan/compose put their maps together into a step.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "geometry/jet.hpp"
#include "lifts/tableau.hpp"

namespace contact {

// The role that a piece can play in a Runge-Kutta-Nyström (RKN) scheme. Such a scheme keeps its order only for one
// drift that is quadratic in p and one kick V(x, t).
enum class Nystrom : std::uint8_t { neither, drift, kick };

// How a piece treats time. The exact flows share one clock, which plan/compose/schedule.hpp explains.
enum class Timing : std::uint8_t {
  none,     // the piece does not depend on time
  carrier,  // the piece is a drift that does not depend on time, so the shared clock can advance with it
  frozen,   // the piece reads the shared clock, and holds that time fixed during its substep
  own,      // the piece follows time through its substep, on a clock of its own, as a lift does
};

struct Piece {
  static constexpr double kExact = std::numeric_limits<double>::infinity();  // the `order` of an exact flow

  std::string flow;                 // the name of the family of the flow, or of the lift, such as "kick"
  std::string text;                 // the piece as the user sees it in descriptions and messages
  std::optional<Expr> hamiltonian;  // absent for a method that the user supplies as a callback
  Jet image;                        // the image of the coordinates after the duration τ
  bool prolonged = false;           // whether the piece is affine in p
  Timing timing = Timing::own;
  Nystrom nystrom = Nystrom::neither;

  double order = kExact;     // the order to which the image follows the true flow of the piece
  bool symmetric = false;    // whether a map that is not exact is symmetric: its step of −τ undoes its step of τ
  std::size_t substeps = 1;  // each use of the piece runs its map this many times, each for that fraction of the time

  // Some lifts must have the order of the scheme, which is chosen only after all the pieces are known. Such a piece has
  // no image at first. This function then makes the finished piece for that order.
  std::function<Piece(int order)> at_order;

  // These are for the reduced model of a large system (plan/sums).
  std::optional<Expr> labelled;  // the Hamiltonian, with each long sum as a symbol that prints as that sum
  bool is_looped_lift = false;   // if so, the image holds only the conformal factor
  Tableau tableau;               // of such a lift
};

inline constexpr std::size_t kMaxPieces = 1000;

// A piece with its Hamiltonian, its text and its class filled in, but no image yet.
Piece piece_of(Expr hamiltonian);

// A piece whose map holds time fixed. It counts as exact unless the caller sets its `order`.
Piece frozen_piece(std::string flow, Expr hamiltonian, Jet image);

// Lets the piece serve as the drift of a splitting, unless it depends on time. It can then carry the shared clock. If
// it is quadratic in p, it also suits the RKN schemes.
void mark_as_drift(Piece& piece, bool is_quadratic);

// A piece that is finished only once the order of the scheme is known. See Piece::at_order.
Piece deferred_piece(Expr hamiltonian, std::function<Piece(int order)> at_order);

// Whether all of H is affine in p. Then x and u move by themselves, and stay smooth while p passes through a pole.
inline bool are_prolonged(const std::vector<Piece>& pieces) {
  return std::all_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.prolonged; });
}

inline void append(std::vector<Piece>& pieces, const std::vector<Piece>& more) {
  pieces.insert(pieces.end(), more.begin(), more.end());
}

}  // namespace contact
