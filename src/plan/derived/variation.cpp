#include "plan/derived/variation.hpp"

#include <algorithm>
#include <numeric>

#include "plan/collocation/collocation.hpp"
#include "plan/control/doubling.hpp"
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

// The columns after the map of a piece.
Vector moved_by(const Piece& piece, const Vector& slots, const CarriedVariations& carried) {
  Graph& graph = slots.front().graph();
  const Vector state = as_state(coordinates(graph));
  const Vector image = as_state(piece.image);
  Vector moved = slots;
  for (std::size_t j = 0; j < carried.columns; ++j) {
    Vector seeds = carried.parameter_of(j, graph);
    Vector variations(seeds.size(), graph.constant(1));
    Vector roots;
    for (const std::size_t i : carried.places) {
      seeds.push_back(state[i]);
      variations.push_back(slots[j * carried.rows + i]);
      roots.push_back(image[i]);
    }
    const Vector column = tangents(roots, seeds, variations);
    for (std::size_t k = 0; k < column.size(); ++k) moved[j * carried.rows + carried.places[k]] = column[k];
  }
  return moved;
}

// The variations have routines of their own, each of which runs just before that of its piece. The routines of the
// plan are thus lowered as they always are, and round alike.
Program with_variations(const Plan& plan, const CarriedVariations& carried) {
  const Program& plain = plan.program;
  const Vector own = plain.graph->fresh_symbols(role::tangent, carried.slots());
  const auto widened = [&plain](Vector slots, const Vector& more) {
    slots.insert(slots.begin() + static_cast<std::ptrdiff_t>(plain.kept()), more.begin(), more.end());
    return slots;
  };
  Program program{plain.graph, widened(plain.slots, own), plain.scratch, {}, {}};
  for (const Routine& routine : plain.routines) program.routines.push_back({routine.name, widened(routine.next, own)});
  for (const Piece& piece : plan.pieces) {
    program.routines.push_back({piece.text, widened(plain.slots, moved_by(piece, own, carried))});
  }
  program.routines.push_back({"", widened(plain.slots, carried.slots_after(own, own))});
  for (const Call& call : plain.calls) {
    if (call.routine < plan.pieces.size()) program.calls.emplace_back(call).routine += plain.routines.size();
    program.calls.push_back(call);
  }
  program.calls.push_back({program.routines.size() - 1, 1, 1});
  return program;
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

bool is_quick_to_carry(const Plan& plan, const CarriedVariations& carried) {
  constexpr std::size_t kMostOperations = 4000;
  if (plan.loops) return false;
  Vector roots;
  for (const Piece& piece : plan.pieces)
    roots = joined(std::move(roots), plan.collocation ? Vector{*piece.hamiltonian} : as_state(piece.image));
  const std::size_t nodes = nodes_below(roots, [](Expr e) { return !e.depends_on(role::state); }).size();
  const std::size_t of_step = plan.collocation ? 3 * nodes + 15 * carried.rows : nodes;
  const std::size_t of_frame = carried.is_frame ? carried.columns * carried.places.size() : 0;
  return carried.columns * (of_step + of_frame) <= kMostOperations;
}

StepProgram carrying_program(const Plan& plan, const CarriedVariations& carried, bool has_variable_steps) {
  Program program = with_variations(plan, carried);
  if (plan.strategy != Strategy::collocation || calls_procedure(*plan.pieces.front().hamiltonian)) return program;
  return collocation_program(plan.pieces.front(), program, has_variable_steps, carried);
}

std::shared_ptr<const DoublingProgram> carrying_doubling(const Plan& plan, const CarriedVariations& frame,
                                                         double order) {
  return doubling_program(plan.pieces, with_variations(plan, frame), order, frame);
}

std::vector<std::size_t> physical_places(const Plan& plan) {
  const std::size_t n = plan.graph().dimension();
  std::vector<std::size_t> places(plan.has_poles() ? n + 1 : 2 * n + 1);
  std::iota(places.begin(), places.end(), 0);
  if (!plan.has_poles() && !does_u_act_back(plan)) places.erase(places.begin() + static_cast<std::ptrdiff_t>(n));
  return places;
}

}  // namespace contact
