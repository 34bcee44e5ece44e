// One piece of a splitting, and the contact map that stands for its flow.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string>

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
  static constexpr int kExact = std::numeric_limits<int>::max();

  std::string flow;  // the name of its family, or of its lift
  std::string text;
  Jet image;  // of the coordinates, after the duration τ
  bool prolonged = false;
  Timing timing = Timing::own;
  Nystrom nystrom = Nystrom::neither;

  int order = kExact;      // of the image, as a method for the piece
  bool symmetric = false;  // of a method that is not exact
  std::size_t substeps = 1;

  // Set for a piece whose lift takes the order of the scheme. Until it is called, the piece has no image.
  std::function<Piece(int order)> at_order;
};

}  // namespace contact
