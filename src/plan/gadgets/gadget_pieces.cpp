#include "plan/gadgets/gadget_pieces.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "flows/flows.hpp"
#include "geometry/algebra.hpp"
#include "lifts/lifts.hpp"
#include "plan/gadgets/conjugation.hpp"
#include "plan/split/lifted_pieces.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"

namespace contact {
namespace {

// A gadget runs its flows for times of the size ε = √τ. A lift of this order then errs by ε⁵, which is less than the
// error ε⁴ of the best of the paper's gadgets.
constexpr int kCommutatorLiftOrder = 4;

// The bracket [A, B] with A = g and B = p^k gives a term h·p^k of H. Returns the factor of h that is free of the state,
// as a number and a product of parameters. The paper shares that factor evenly between A and B, by running the gadget
// for that multiple of τ.
std::pair<double, Monomial> coefficient_of(const Commutator& term) {
  const Polynomial h =
      expand((1 - total_degree(term.momenta)) * derivative(term.g, term.g.graph().symbol(role::action)));
  if (h.empty()) return {1, {}};
  double number = 0;
  for (const auto& part : h) number = std::abs(part.second) > std::abs(number) ? part.second : number;
  const Polynomial g = expand(term.g);
  const Monomial shared = factors_without(g.begin()->first, role::state);
  const bool all_share = std::all_of(
      g.begin(), g.end(), [&shared](const auto& part) { return factors_without(part.first, role::state) == shared; });
  return {number, all_share ? shared : Monomial{}};
}

Piece commutator_piece(const Jet& z, const Commutator& term, GadgetRequest request) {
  Graph& graph = z.u.graph();
  const Expr tau = graph.symbol(role::duration);
  const auto [number, factors] = coefficient_of(term);
  Polynomial scaled;
  for (const auto& [monomial, share] : expand(term.g)) scaled.add(monomial / factors, share / number);
  const Expr a = to_expression(graph, scaled);
  const Expr b = to_expression(graph, term.momenta);
  const std::optional<Piece> exact = exact_piece(z, a);
  const Jet along_a = exact ? exact->image : vertical(z, a, kCommutatorLiftOrder, tau);
  const Jet image = commutator(
      request.gadget, [&](Expr duration) { return substituted(along_a, {tau}, {duration}); },
      [&](Expr duration) { return drift(z, b, duration); }, number * to_expression(graph, factors) * tau);

  Piece piece = frozen_piece(fmt::format("{} gadget", word_for(request.gadget)), bracket(term.g, b), image);
  piece.text = fmt::format("bracket({}, {})", to_text(term.g), to_text(b));
  piece.prolonged = false;
  piece.order = request.gadget == Gadget::basic ? 0.5 : 1;
  piece.substeps = request.substeps;
  return piece;
}

}  // namespace

std::optional<GadgetRequest> read_gadget(const Options& options) {
  const auto gadget = options.find<Gadget>("gadget");
  if (!gadget) return std::nullopt;
  options.forbid("lift", "and the option gadget each choose the method of the piece; give one of them");
  GadgetRequest request{*gadget};
  request.substeps = options.find<std::size_t>("substeps").value_or(request.substeps);
  return request;
}

void check_gadget(Gadget gadget, const Surrogate& part) {
  const DepthOne form = depth_one(part.hamiltonian, Integrals::regular);
  if (gadget == Gadget::conjugate) conjugables(form.brackets, part.box);
}

std::vector<Piece> gadget_pieces(const Jet& z, const Surrogate& part, GadgetRequest request, Splitter& splitter) {
  const DepthOne form = depth_one(part.hamiltonian, Integrals::regular);
  std::vector<Piece> pieces;
  for (const Expr generator : {form.strict, form.prolonged}) {
    if (!generator.is(0)) append(pieces, splitter.split_within_class(generator));
  }
  if (request.gadget == Gadget::conjugate) {
    for (const Conjugable& term : conjugables(form.brackets, part.box)) {
      append(pieces, conjugate_pieces(z, term, request.substeps));
    }
  } else {
    for (const Commutator& term : form.brackets) pieces.push_back(commutator_piece(z, term, request));
  }
  return pieces.empty() ? splitter.split_within_class(form.prolonged) : pieces;
}

}  // namespace contact
