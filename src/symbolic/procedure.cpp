#include "symbolic/procedure.hpp"

#include <utility>

namespace contact {

InnerFunction::InnerFunction(Vector inner_variables, Vector inner_outputs)
    : variables(std::move(inner_variables)), outputs(std::move(inner_outputs)) {
  const auto is_outside = [](Expr e) { return !e.depends_on(role::local); };
  for (const Expr e : nodes_below(outputs, is_outside)) {
    if (is_outside(e) && !e.is_constant()) captured.push_back(e);
  }
}

Vector call(const std::shared_ptr<const Procedure>& procedure, const Vector& arguments) {
  return arguments.front().graph().call(procedure, joined(arguments, procedure->inner().captured));
}

bool calls_procedure(Expr e) {
  if (e.graph().procedures().empty()) return false;
  const Vector nodes = nodes_below({e});
  return std::any_of(nodes.begin(), nodes.end(), [](Expr node) { return node.op() == Op::call; });
}

}  // namespace contact
