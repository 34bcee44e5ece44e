#include "symbolic/loop_program.hpp"

#include "symbolic/substitute.hpp"

namespace contact {

Pass pass_over(const Runs& runs, std::size_t base, Graph& graph) {
  Pass pass;
  pass.runs = &runs;
  for (std::size_t i = 0; i < runs.elements.size(); ++i) {
    const Element& element = runs.elements[i];
    pass.operands.push_back({graph.symbol(role::local, i), i, element.of == Element::Of::state ? base : element.array});
  }
  return pass;
}

Vector in_operands(const Vector& expressions, const Nest& nest, const Sums& sums, Graph& graph) {
  return transplant(expressions, graph, [&](Expr symbol) {
    for (std::size_t i = 0; i < nest.elements.size(); ++i) {
      if (nest.elements[i].symbol == symbol) return graph.symbol(role::local, i);
    }
    return graph.symbol(symbol.roles(), symbol.roles() == role::parameter ? sums.parameters.at(symbol) : 0);
  });
}

}  // namespace contact
