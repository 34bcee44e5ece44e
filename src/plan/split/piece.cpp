#include "plan/split/piece.hpp"

#include "geometry/classes.hpp"
#include "symbolic/print.hpp"

namespace contact {

Piece piece_of(Expr hamiltonian) {
  Piece piece;
  piece.text = to_text(hamiltonian);
  piece.hamiltonian = hamiltonian;
  piece.prolonged = belongs(hamiltonian, Class::prolonged);
  return piece;
}

Piece frozen_piece(std::string flow, Expr hamiltonian, Jet image) {
  Piece piece = piece_of(hamiltonian);
  piece.flow = std::move(flow);
  piece.image = std::move(image);
  piece.timing = hamiltonian.depends_on(role::time) ? Timing::frozen : Timing::none;
  return piece;
}

void mark_as_drift(Piece& piece, bool is_quadratic) {
  if (piece.timing != Timing::none) return;
  piece.timing = Timing::carrier;
  if (is_quadratic) piece.nystrom = Nystrom::drift;
}

Piece deferred_piece(Expr hamiltonian, std::function<Piece(int order)> at_order) {
  Piece piece = piece_of(hamiltonian);
  piece.at_order = std::move(at_order);
  return piece;
}

}  // namespace contact
