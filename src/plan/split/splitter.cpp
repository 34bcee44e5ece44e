#include "plan/split/splitter.hpp"

#include "plan/split/family_pieces.hpp"
#include "plan/split/lifted_pieces.hpp"
#include "plan/split/monomial_pieces.hpp"
#include "plan/split/quadratic_piece.hpp"

namespace contact {
namespace {

constexpr std::size_t kFewPieces = 6;
constexpr std::size_t kMaxMonomials = 200;

}  // namespace

// Terms that depend on time stay out of the quadratic piece. Otherwise its matrix exponential would have to be computed
// anew in every substep.
std::vector<Piece> Splitter::split(Expr hamiltonian) {
  if (strategy_ == Strategy::lift_all) return {lifted_piece(z_, hamiltonian)};
  if (strategy_ == Strategy::collocation) return {collocation_piece(z_, hamiltonian)};
  findings_.has_split = true;
  Graph& graph = z_.u.graph();
  Terms terms = sort_terms(hamiltonian);
  Terms others = terms;
  const QuadraticPart part = take_quadratic(graph, others, role::time);
  const bool takes_rest = others.rest.size() < terms.rest.size();
  const bool replaces_kick = others.kinetic.size() < terms.kinetic.size() && !terms.potential.empty() &&
                             others.potential.empty() && others.friction.empty();
  findings_.quadratic_takes_rest |= takes_rest;
  findings_.quadratic_replaces_kick |= replaces_kick;
  if (strategy_ == Strategy::quadratic && (takes_rest || replaces_kick)) {
    std::vector<Piece> pieces{quadratic_piece(z_, part)};
    if (!others.empty()) append(pieces, pieces_of(std::move(others)));
    return pieces;
  }
  const bool has_rest = !terms.rest.empty();
  std::vector<Piece> pieces = pieces_of(std::move(terms));
  findings_.is_scattered |= pieces.size() > (has_rest ? 1 : kFewPieces);
  return pieces;
}

std::vector<Piece> Splitter::split_within_class(Expr hamiltonian) { return pieces_of(sort_terms(hamiltonian)); }

std::vector<Piece> Splitter::pieces_of(Terms terms) {
  const Polynomial rest = terms.rest;
  std::vector<Piece> pieces = group_into_pieces(z_, std::move(terms));
  if (rest.empty()) return pieces;
  if (strategy_ != Strategy::lift_rest) {
    const Monomials monomials = monomial_pieces(z_, rest, kMaxMonomials);
    if (!monomials.pieces.empty()) {
      findings_.has_monomials = true;
      append(pieces, monomials.pieces);
      return pieces;
    }
    findings_.obstacle = monomials.obstacle;
  }
  pieces.push_back(lifted_piece(z_, to_expression(z_.u.graph(), rest)));
  return pieces;
}

std::optional<Piece> exact_piece(const Jet& z, Expr hamiltonian) {
  Terms terms = sort_terms(hamiltonian);
  if (terms.rest.empty()) {
    std::vector<Piece> pieces = group_into_pieces(z, terms);
    if (pieces.size() == 1) return std::move(pieces.front());
  }
  Monomials monomials = monomial_pieces(z, expand(hamiltonian), 1);
  if (monomials.pieces.size() == 1) return std::move(monomials.pieces.front());
  const QuadraticPart part = take_quadratic(z.u.graph(), terms, 0);
  if (terms.empty()) return quadratic_piece(z, part);
  return std::nullopt;
}

}  // namespace contact
