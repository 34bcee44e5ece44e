// A piece that the user integrates with a method of their own.
#pragma once

#include "callbacks/callback.hpp"
#include "options/options.hpp"
#include "plan/split/piece.hpp"

namespace contact {

// What the user says of their own method.
struct MethodTraits {
  MethodTraits() = default;
  MethodTraits(const Options& options, Callback::Kind kind);

  double order = Piece::kExact;
  bool symmetric = false;
  bool prolonged = false;
  std::size_t substeps = 1;
};

// The piece that calls the user's method, with the order and symmetry that the user has stated.
Piece method_piece(const Jet& z, const Callback& method, const MethodTraits& traits);

}  // namespace contact
