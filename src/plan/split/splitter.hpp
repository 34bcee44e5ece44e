// Splits a Hamiltonian into pieces. There are several strategies for that, and plan/choose/weighing.hpp compares them.
//
// The "families" are the kinds of term that terms.hpp recognises and that have an exact flow, such as drifts and kicks.
// The "rest" is the terms that belong to no family.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "plan/split/piece.hpp"
#include "plan/split/terms.hpp"

namespace contact {

enum class Strategy : std::uint8_t {
  families,        // by families; the rest gets monomial flows if it is all monomials, and else a lift
  quadratic,       // the same, after the quadratic terms and γu have been taken out as one piece
  lift_rest,       // by families, with a lift for the rest in any case
  lift_all,        // no splitting: one lift integrates all of H
  collocation,     // as lift_all, with a collocation scheme, which has a kernel of its own
  loops,           // as lift_rest, for a large system whose sums stay loops
  loops_lift_all,  // as lift_all, for such a system
};

inline bool keeps_loops(Strategy strategy) {
  return strategy == Strategy::loops || strategy == Strategy::loops_lift_all;
}

inline bool lifts_all(Strategy strategy) {
  return strategy == Strategy::lift_all || strategy == Strategy::collocation || strategy == Strategy::loops_lift_all;
}

// What the splitter has noticed on the way. The planner uses this to decide which other strategies are worth a trial.
struct Findings {
  bool has_split = false;
  bool quadratic_replaces_kick = false;
  bool quadratic_takes_rest = false;  // a quadratic piece would take some terms of the rest
  bool has_monomials = false;
  bool is_scattered = false;  // there are so many pieces, or such costly ones, that one lift might be cheaper
  std::string obstacle;       // why the rest could not have monomial flows, or ""
};

class Splitter {
 public:
  Splitter(Jet z, Strategy strategy) : z_(std::move(z)), strategy_(strategy) {}

  // Returns the pieces, beginning with the one that is outermost in a step.
  std::vector<Piece> split(Expr hamiltonian);

  // Splits a strict H into strict pieces, or a prolonged H into prolonged pieces. Gadgets need that, so this never
  // makes a quadratic piece, which might belong to neither class.
  std::vector<Piece> split_within_class(Expr hamiltonian);

  const Findings& findings() const { return findings_; }

 private:
  std::vector<Piece> pieces_of(Terms terms);

  Jet z_;
  Strategy strategy_;
  Findings findings_;
};

// Returns all of H as one piece, or nothing if H has no exact flow as a whole.
std::optional<Piece> exact_piece(const Jet& z, Expr hamiltonian);

}  // namespace contact
