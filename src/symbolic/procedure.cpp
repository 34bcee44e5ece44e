#include "symbolic/procedure.hpp"

#include <utility>

#include "error/error.hpp"
#include "symbolic/tangent.hpp"

namespace contact {

InnerFunction::InnerFunction(Vector inner_variables, Vector inner_outputs)
    : variables(std::move(inner_variables)), outputs(std::move(inner_outputs)) {
  const auto is_outside = [](Expr e) { return !e.depends_on(role::local); };
  for (const Expr e : nodes_below(outputs, is_outside)) {
    if (is_outside(e) && !e.is_constant()) captured.push_back(e);
  }
}

Vector Procedure::tangent(const CallSite& /*site*/, const Vector& /*variations*/) const {
  throw Error(CONTACT_ERROR_UNSUPPORTED, "this needs a derivative that {} does not give", name_);
}

Vector Procedure::inner_tangent(std::size_t outputs, const Vector& of_variables, const Vector& variations) const {
  return tangents(slice(inner_.outputs, 0, outputs),
                  joined(slice(inner_.variables, 0, of_variables.size()), inner_.captured),
                  joined(of_variables, slice(variations, arguments_, inner_.captured.size())));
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
