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

}  // namespace

double operations_of(const Program& program) {
  std::vector<double> costs;
  costs.reserve(program.routines.size());
  for (const Routine& routine : program.routines) costs.push_back(operations_of(routine.next));
  double total = 0;
  for (const Call& call : program.calls) total += costs[call.routine];
  return total;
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

double operations_of(const LoopedProgram& program) {
  std::vector<double> costs;
  for (const LoopedRoutine& routine : program.routines) {
    double& cost = costs.emplace_back(operations_of(routine.next));
    for (const std::size_t sum : routine.pushes) {
      for (const Nest& nest : program.sums.all[sum].nests) {
        cost += static_cast<double>(nest.terms) * (1 + operations_of(joined({nest.body}, nest.slopes)));
      }
    }
  }
  double total = 0;
  for (const Call& call : program.calls) total += costs[call.routine];
  return total;
}

}  // namespace contact
