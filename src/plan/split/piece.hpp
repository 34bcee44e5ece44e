// One piece of a splitting, and the contact map that stands for its flow.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "geometry/jet.hpp"

namespace contact {

// The part that a piece can play in a Runge-Kutta-Nyström scheme.
enum class Nystrom : std::uint8_t { neither, drift, kick };

// How a piece sees time.
enum class Timing : std::uint8_t {
  none,     // it does not depend on time
  carrier,  // nor does it, and it is a drift, with which the shared clock advances
  frozen,   // it reads the shared clock, and holds it still
  own,      // it follows time through its substep, on a clock that advances with it alone
};

struct Piece {
  static constexpr double kExact = std::numeric_limits<double>::infinity();

  std::string flow;  // the name of its family, or of its lift
  std::string text;
  std::optional<Expr> hamiltonian;  // the user's own method has none
  Jet image;                        // of the coordinates, after the duration τ
  bool prolonged = false;
  Timing timing = Timing::own;
  Nystrom nystrom = Nystrom::neither;

  double order = kExact;   // of the image, as a method for the piece
  bool symmetric = false;  // of a method that is not exact
  std::size_t substeps = 1;

  // Set for a piece whose lift takes the order of the scheme. Until it is called, the piece has no image.
  std::function<Piece(int order)> at_order;
};

inline constexpr std::size_t kMaxPieces = 1000;

// With no image yet.
Piece piece_of(Expr hamiltonian);

// One whose map holds time frozen. It counts as exact until it is given an order.
Piece frozen_piece(std::string flow, Expr hamiltonian, Jet image);

Piece deferred_piece(Expr hamiltonian, std::function<Piece(int order)> at_order);

// When all of H is affine in p, x and u move by themselves and stay smooth while p passes through a pole.
inline bool are_prolonged(const std::vector<Piece>& pieces) {
  return std::all_of(pieces.begin(), pieces.end(), [](const Piece& piece) { return piece.prolonged; });
}

inline void append(std::vector<Piece>& pieces, const std::vector<Piece>& more) {
  pieces.insert(pieces.end(), more.begin(), more.end());
}

}  // namespace contact
