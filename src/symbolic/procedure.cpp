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

}  // namespace contact
