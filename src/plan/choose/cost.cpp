#include "plan/choose/cost.hpp"

#include <cmath>

#include "symbolic/procedure.hpp"

namespace contact {
namespace {

constexpr double kDivision = 4;   // the cost of a division or a square root
constexpr double kFunction = 20;  // the cost of an elementary function, or of calling a procedure
constexpr double kIterations = 10;

double operations_of(const Vector& roots);

double power_cost(Expr exponent) {
  const double k = exponent.value();
  if (!exponent.is_constant() || !is_whole(2 * k)) return kFunction;
  return std::log2(std::abs(k) + 1) + (k < 0 ? kDivision : 0) + (is_whole(k) ? 0 : kDivision);
}

double cost_of(Expr e) {
  switch (e.op()) {
    case Op::constant:
    case Op::symbol: return 0;
    case Op::pow: return power_cost(e[1]);
    case Op::elementary: return kFunction;
    case Op::call: {
      const InnerFunction& inner = e.graph().procedures()[e.graph().site_of(e).procedure]->inner();
      return kFunction + kIterations * operations_of(inner.outputs);
    }
    default: return 1;
  }
}

double operations_of(const Vector& roots) {
  double total = 0;
  for (const Expr e : nodes_below(roots, [](Expr node) { return !node.depends_on(role::state); })) {
    if (e.depends_on(role::state)) total += cost_of(e);
  }
  return total;
}

double operations_of(const Routine& routine) { return operations_of(routine.next); }

double operations_of(const Statement& statement) {
  if (const auto* assignment = std::get_if<Assignment>(&statement)) return operations_of(assignment->values);
  if (const auto* combination = std::get_if<Combination>(&statement)) {
    return static_cast<double>(combination->count * combination->sources.size());
  }
  const Pass& pass = std::get<Pass>(statement);
  return static_cast<double>(pass.runs->terms) * (1 + operations_of(pass.outputs()));
}

double operations_of(const LoopRoutine& routine) {
  double total = 0;
  visit_statements(routine, [&total](const Statement& statement, const Solve* within) {
    total += (within != nullptr ? kIterations : 1) * operations_of(statement);
  });
  return total;
}

template <class AnyProgram>
double operations_of_calls(const AnyProgram& program) {
  std::vector<double> costs;
  costs.reserve(program.routines.size());
  for (const auto& routine : program.routines) costs.push_back(operations_of(routine));
  double total = 0;
  for (const Call& call : program.calls) total += costs[call.routine];
  return total;
}

}  // namespace

double operations_of_step(const Plan& plan) {
  return plan.loops ? operations_of_calls(*plan.loops) : operations_of_calls(plan.program);
}

// An attempt at a variable step takes five steps of the kernel with two step sizes (run/tolerance/attempt.hpp). So each
// step of the kernel bears 0.4 exponentials, and an exponential takes about 40 products of matrices.
double operations_for_new_step_size(const Plan& plan) {
  constexpr double kProducts = 0.4 * 40;
  const auto size = static_cast<double>(2 * plan.graph().dimension());
  double total = 0;
  for (const Call& call : plan.program.calls) {
    const bool is_quadratic = call.routine < plan.pieces.size() && plan.pieces[call.routine].flow == "quadratic";
    if (is_quadratic) total += kProducts * size * size * (size + 4);
  }
  return total;
}

}  // namespace contact
