#include "plan/gadgets/conjugation.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "flows/flows.hpp"
#include "geometry/algebra.hpp"
#include "lifts/lifts.hpp"
#include "plan/split/splitter.hpp"
#include "schemes/gadgets.hpp"
#include "surrogate/fit.hpp"
#include "surrogate/rebase.hpp"
#include "surrogate/surrogate.hpp"
#include "symbolic/print.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

constexpr double kMaxOperations = 50'000;  // in the functions a of all the pieces, before any lift

// How far the flow of b may move u. A smaller shift makes the weights of the finite difference larger, and a larger one
// evaluates a far away, where it is large. In a box the shift is measured in half-widths of the range of u. It can be
// larger there, since a surrogate has many nodes, of which the outer ones weigh very little.
constexpr double kShift = 0.5;
constexpr double kShiftInBox = 4;

Conjugable conjugable(Expr a, Expr b, double reach) {
  const double degree = degree_along(a, symbols_in({b}, role::momentum));
  if (std::isinf(degree)) {
    throw Error(CONTACT_ERROR_OPTION,
                "gadget=conjugate keeps its order only for polynomial coefficients, and that of \"{}\" is not a "
                "polynomial; add "
                "surrogate=chebyshev degree=N box=LO:HI, or use gadget=symmetric",
                to_text(b));
  }
  return {a, b, degree, reach};
}

void check_size(const std::vector<Conjugable>& terms) {
  double pieces = 0;
  double operations = 0;
  for (const Conjugable& term : terms) {
    pieces += term.degree + 1;
    operations += (term.degree + 1) * static_cast<double>(nodes_below({term.a}).size());
  }
  if (pieces > kMaxPieces || operations > kMaxOperations) {
    throw Error(CONTACT_ERROR_LIMIT,
                "gadget=conjugate would need {} pieces with {} operations, and the limits are {} and {}; use a lower "
                "degree, or gadget=symmetric",
                pieces, operations, kMaxPieces, kMaxOperations);
  }
}

// The time in which the flow of b, at its greatest speed in the box, moves the state by kShiftInBox. That time is
// shortened for a small a, which can afford larger weights. A polynomial of high degree then rounds less.
double reach_in_box(Expr a, Expr b, const Box& box) {
  const auto u = box.find(a.graph().dimension());
  const double room = u == box.end() ? 1 : (u->second.high - u->second.low) / 2;
  const Extent moves = extent_on(box, b);
  const double speed = std::max(extent_on(box, euler(b)).value, a.depends_on(role::position) ? moves.gradient : 0);
  return kShiftInBox * room / speed * std::clamp(std::sqrt(extent_on(box, a).value / room), 1e-4, 1.0);
}

}  // namespace

// With no box, the reach is chosen for |p| = 1, where the flow of p^k moves u at the speed |k| − 1.
std::vector<Conjugable> conjugables(const std::vector<Commutator>& brackets, const Box& box) {
  std::vector<Conjugable> terms;
  terms.reserve(brackets.size());
  for (const auto& [g, momenta] : brackets) {
    terms.push_back(conjugable(g, to_expression(g.graph(), momenta), kShift / (total_degree(momenta) - 1)));
  }
  check_size(terms);

  std::vector<Conjugable> result;
  std::vector<Commutator> boxed;
  for (std::size_t i = 0; i < brackets.size(); ++i) {
    const Vector p = symbols_in({terms[i].b}, role::momentum);
    if (std::all_of(p.begin(), p.end(), [&box](Expr e) { return box.count(place_of(e)) != 0; })) {
      boxed.push_back(brackets[i]);
    } else {
      result.push_back(terms[i]);
    }
  }
  for (const auto& [a, b] : in_chebyshev_basis(boxed, box)) result.push_back(conjugable(a, b, reach_in_box(a, b, box)));
  check_size(result);
  return result;
}

std::vector<Piece> conjugate_pieces(const Jet& z, const Conjugable& term, std::size_t substeps) {
  Graph& graph = z.u.graph();
  const Expr tau = graph.symbol(role::duration);
  const std::optional<Piece> exact = exact_piece(z, term.a);
  std::vector<Piece> pieces;
  for (const Conjugation part : conjugations(static_cast<std::size_t>(term.degree), term.reach)) {
    const Jet there = drift(z, term.b, graph.constant(part.shift));
    const Jet back = drift(z, term.b, graph.constant(-part.shift));
    const Expr h = part.weight * substitute({term.a}, as_state(z), as_state(there)).front();
    const auto around = [=](const Jet& middle) {
      Piece piece = frozen_piece("conjugate gadget", h, followed_by(followed_by(there, middle), back));
      piece.substeps = substeps;
      return piece;
    };
    if (exact) {
      pieces.push_back(around(substituted(exact->image, {tau}, {part.weight * tau})));
      continue;
    }
    pieces.push_back(deferred_piece(h, [=](int least) {
      const int order = least + least % 2;
      Piece piece = around(vertical(z, term.a, order, part.weight * tau));
      piece.order = order;
      return piece;
    }));
  }
  return pieces;
}

}  // namespace contact
