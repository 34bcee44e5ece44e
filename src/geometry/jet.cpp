#include "geometry/jet.hpp"

namespace contact {

Jet coordinates(Graph& graph) {
  Jet z;
  for (std::size_t i = 0; i < graph.dimension(); ++i) z.x.push_back(graph.symbol(role::position, i));
  z.u = graph.symbol(role::action);
  for (std::size_t i = 0; i < graph.dimension(); ++i) z.p.push_back(graph.symbol(role::momentum, i));
  z.log_factor = graph.constant(0);
  z.factor = graph.constant(1);
  return z;
}

Vector as_state(const Jet& z) {
  Vector state = z.x;
  state.push_back(z.u);
  state.insert(state.end(), z.p.begin(), z.p.end());
  return state;
}

}  // namespace contact
