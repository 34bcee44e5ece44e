#include "symbolic/substitute.hpp"

namespace contact {
namespace {

Expr rebuilt(Expr e, const ExprMap<Expr>& now, ExprMap<Vector>& results_of_call) {
  const auto operand = [&](std::size_t i) { return now.at(e[i]); };
  switch (e.op()) {
    case Op::add: return operand(0) + operand(1);
    case Op::mul: return operand(0) * operand(1);
    case Op::pow: return pow(operand(0), operand(1));
    case Op::elementary: return apply(e.function(), operand(0), operand(e.arity() - 1));
    case Op::abs: return abs(operand(0));
    case Op::positive: return positive(operand(0), static_cast<contact_status>(e.value()));
    case Op::select: return select(operand(0), operand(1), operand(2));
    case Op::call: {
      const CallSite& site = e.graph().site_of(e);
      Vector arguments;
      arguments.reserve(site.arguments.size());
      for (const Expr argument : site.arguments) arguments.push_back(now.at(argument));
      results_of_call[e] = e.graph().call(e.graph().procedures()[site.procedure], arguments);
      return e;
    }
    case Op::result: return results_of_call.at(e[0])[e.position()];
    case Op::argument:
    case Op::constant:
    case Op::symbol: break;
  }
  return e;
}

}  // namespace

Vector substitute(const Vector& roots, const Vector& symbols, const Vector& values) {
  ExprMap<Expr> now;
  Roles replaced = 0;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    now.emplace(symbols[i], values[i]);
    replaced |= symbols[i].roles();
  }
  const auto stays = [replaced](Expr e) { return !e.depends_on(replaced); };
  ExprMap<Vector> results_of_call;
  for (const Expr e : nodes_below(roots, stays)) now.emplace(e, stays(e) ? e : rebuilt(e, now, results_of_call));

  Vector result;
  result.reserve(roots.size());
  for (const Expr root : roots) result.push_back(now.at(root));
  return result;
}

Expr rewrite(Expr root, const std::function<Expr(Expr)>& change) {
  ExprMap<Expr> now;
  ExprMap<Vector> results_of_call;
  for (const Expr e : nodes_below({root})) now.emplace(e, change(rebuilt(e, now, results_of_call)));
  return now.at(root);
}

Vector transplant(const Vector& roots, Graph& to, const std::function<Expr(Expr)>& meaning) {
  ExprMap<Expr> now;
  ExprMap<Vector> no_calls;
  for (const Expr e : nodes_below(roots)) {
    if (e.arity() > 0) {
      now.emplace(e, rebuilt(e, now, no_calls));
    } else {
      now.emplace(e, e.is_constant() ? to.constant(e.value()) : meaning(e));
    }
  }
  Vector result;
  result.reserve(roots.size());
  for (const Expr root : roots) result.push_back(now.at(root));
  return result;
}

}  // namespace contact
