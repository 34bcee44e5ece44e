#include "plan/derived/variation.hpp"

#include <algorithm>
#include <numeric>

#include "plan/derived/looped_variation.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/tangent.hpp"

namespace contact {
namespace {

// The H of a method that the user supplies is not known, so its map must be free of u.
bool does_u_act_back(const Plan& plan) {
  Graph& graph = *plan.program.graph;
  Vector terms;
  for (const Piece& piece : plan.pieces) {
    if (piece.hamiltonian) {
      terms.push_back(*piece.hamiltonian);
    } else if (!symbols_in(joined(piece.image.x, piece.image.p), role::action).empty()) {
      return true;
    }
  }
  const Expr h = sum(graph, terms);
  const Vector with_u = symbols_in({h}, role::action);  // a long sum that holds u is one of them
  const auto acts = [h](Expr u) { return u.roles() != role::action || derivative(h, u).depends_on(role::state); };
  return std::any_of(with_u.begin(), with_u.end(), acts);
}

}  // namespace

StepProgram variational_program(Plan plan, const std::vector<std::size_t>& varied) {
  if (plan.loops) return std::make_shared<const LoopProgram>(looped_variational_program(plan, varied));
  Program program;
  program.graph = std::move(plan.program.graph);
  Graph& graph = *program.graph;
  Vector seeds = as_state(coordinates(graph));
  Vector variations = graph.fresh_symbols(role::tangent, seeds.size());
  program.slots = joined(seeds, variations);
  for (const std::size_t parameter : varied) {
    seeds.push_back(graph.symbol(role::parameter, parameter));
    variations.push_back(graph.parameter("the variation of " + graph.parameters()[parameter]));
  }

  for (const Piece& piece : plan.pieces) {
    const Vector image = as_state(piece.image);
    program.routines.push_back({piece.text, joined(image, tangents(image, seeds, variations))});
  }
  program.calls = plan.calls_of_pieces();
  return program;
}

std::vector<std::size_t> physical_places(const Plan& plan) {
  const std::size_t n = plan.graph().dimension();
  std::vector<std::size_t> places(plan.has_poles() ? n + 1 : 2 * n + 1);
  std::iota(places.begin(), places.end(), 0);
  if (!plan.has_poles() && !does_u_act_back(plan)) places.erase(places.begin() + static_cast<std::ptrdiff_t>(n));
  return places;
}

}  // namespace contact
