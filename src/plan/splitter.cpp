#include "plan/splitter.hpp"

#include "flows/flows.hpp"
#include "plan/lifting.hpp"
#include "plan/monomials.hpp"
#include "plan/pieces.hpp"
#include "symbolic/degree.hpp"

namespace contact {
namespace {

constexpr std::size_t kFewPieces = 6;
constexpr std::size_t kMaxMonomials = 200;
constexpr std::size_t kMaxQuadraticDimension = 64;  // its matrices are dense

struct QuadraticPart {
  Polynomial q;
  Polynomial gamma;
};

// Moves out the terms of degree 2 at most in (x, p) that depend on none of the roles `barred`.
void take_terms(Graph& graph, Polynomial& from, Polynomial& to, Roles barred) {
  Polynomial left;
  for (const auto& [monomial, number] : from) {
    const Expr term = to_expression(graph, monomial);
    const bool fits = !term.depends_on(barred) && polynomial_degree(term, role::position | role::momentum) <= 2;
    (fits ? to : left).add(monomial, number);
  }
  from = std::move(left);
}

QuadraticPart take_quadratic(Graph& graph, Terms& terms, Roles barred) {
  QuadraticPart part;
  if (graph.dimension() > kMaxQuadraticDimension) return part;
  for (Polynomial* family : {&terms.kinetic, &terms.potential, &terms.constant, &terms.rest}) {
    take_terms(graph, *family, part.q, barred | role::action);
  }
  take_terms(graph, terms.damping, part.gamma, barred);
  return part;
}

// Free of time, it serves an RKN scheme as a drift does.
Piece quadratic_piece(const Jet& z, const QuadraticPart& part) {
  Graph& graph = z.u.graph();
  const Expr q = to_expression(graph, part.q);
  const Expr gamma = to_expression(graph, part.gamma);
  Piece piece = frozen_piece("quadratic", q + gamma * z.u, quadratic(z, q, gamma, graph.symbol(role::duration)));
  if (piece.timing == Timing::none) {
    piece.timing = Timing::carrier;
    piece.nystrom = Nystrom::drift;
  }
  return piece;
}

}  // namespace

// Terms that depend on time stay out of the quadratic piece, whose exponential would then be needed in every substep.
std::vector<Piece> Splitter::split(Expr hamiltonian) {
  if (strategy_ == Strategy::lift_all) return {lifted_piece(z_, hamiltonian)};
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
