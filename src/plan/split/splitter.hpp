// Turns a sum of terms into pieces, in one of the ways that the planner weighs against one another.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "plan/split/piece.hpp"
#include "plan/split/terms.hpp"

namespace contact {

enum class Strategy : std::uint8_t {
  loops,      // the families, for a large system whose sums stay loops
  families,   // the families of flows, and monomials for the rest. If the rest is not all monomials, it is lifted
  quadratic,  // the same, once the quadratic terms and γu have been taken as one piece
  lift_rest,  // the families, and a lift for the rest
  lift_all,   // one lift
};

// What splitting by families shows about the other strategies.
struct Findings {
  bool has_split = false;
  bool quadratic_replaces_kick = false;
  bool quadratic_takes_rest = false;  // or some of it
  bool has_monomials = false;
  bool is_scattered = false;  // over so many pieces, or such costly ones, that one lift might be cheaper
  std::string obstacle;       // why a rest was lifted, or ""
};

class Splitter {
 public:
  Splitter(Jet z, Strategy strategy) : z_(std::move(z)), strategy_(strategy) {}

  // Outermost first.
  std::vector<Piece> split(Expr hamiltonian);

  // For a strict or a prolonged H, into pieces of the same class.
  std::vector<Piece> split_within_class(Expr hamiltonian);

  const Findings& findings() const { return findings_; }

 private:
  std::vector<Piece> pieces_of(Terms terms);

  Jet z_;
  Strategy strategy_;
  Findings findings_;
};

// H as one piece, if it has an exact flow.
std::optional<Piece> exact_piece(const Jet& z, Expr hamiltonian);

}  // namespace contact
