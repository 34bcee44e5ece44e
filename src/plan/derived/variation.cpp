#include "plan/derived/variation.hpp"

#include "plan/derived/looped_variation.hpp"
#include "symbolic/tangent.hpp"

namespace contact {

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

}  // namespace contact
