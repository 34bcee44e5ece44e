// Groups sorted terms into the fewest pieces that have exact flows.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "geometry/jet.hpp"
#include "plan/terms.hpp"

namespace contact {

// The part that a piece can play in a Runge-Kutta-Nyström scheme.
enum class Nystrom : std::uint8_t { neither, drift, kick };

struct Piece {
  std::string_view flow;  // the name of its family
  Expr hamiltonian;
  Jet image;  // of the coordinates, after the duration τ
  Nystrom nystrom = Nystrom::neither;
  bool has_poles = false;  // its conformal factor changes sign where p passes through infinity
};

// At least one piece, the outermost first. Their sum is all of `terms` but its rest. The order depends on the families
// alone, so that every way of writing a Hamiltonian gets the same method.
std::vector<Piece> group_into_pieces(const Jet& z, Terms terms);

}  // namespace contact
