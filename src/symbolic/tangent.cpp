#include "symbolic/tangent.hpp"

#include <algorithm>

#include "symbolic/derivative.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

// The variation of f = a^b needs two guards at a = 0. The slope by a may be infinite although a does not vary, as in
// |p|³ = (p²)^1.5. And the slope by b, which is a^b·log a, is 0·∞.
Expr tangent_of_power(Expr f, Expr of_base, Expr of_exponent) {
  Expr by_base = chain(f, 0, of_base);
  if (!f[1].is_constant() || !is_whole(f[1].value())) by_base = select(abs(of_base), by_base, of_base);
  if (of_exponent.is(0)) return by_base;
  return by_base + select(abs(f), chain(f, 1, of_exponent), f);
}

// For a coefficient m, select(|m|, a, b) means a, with the limit b standing in where m = 0. The limit does not tell how
// the value depends on m, so if m varies, the variation at m = 0 is refused.
Expr tangent_of_select(Expr f, const ExprMap<Expr>& known) {
  const bool is_guard = f[0].op() == Op::abs && !f[0].depends_on(role::state) && !known.at(f[0]).is(0);
  return select(f[0], known.at(f[1]), is_guard ? positive(f[0], CONTACT_ERROR_NOT_FINITE) : known.at(f[2]));
}

void add_call(Expr call, ExprMap<Expr>& known) {
  const CallSite& site = call.graph().site_of(call);
  Vector variations;
  variations.reserve(site.arguments.size());
  for (const Expr argument : site.arguments) variations.push_back(known.at(argument));
  if (std::all_of(variations.begin(), variations.end(), [](Expr e) { return e.is(0); })) return;
  const std::shared_ptr<const Procedure> procedure = call.graph().procedures()[site.procedure];
  const Vector results = procedure->tangent(site, variations);
  for (std::size_t i = 0; i < results.size(); ++i) known.emplace(site.results[i], results[i]);
}

}  // namespace

Vector tangents(const Vector& roots, const Vector& seeds, const Vector& variations) {
  ExprMap<Expr> known;
  for (std::size_t i = 0; i < seeds.size(); ++i) known.emplace(seeds[i], variations[i]);
  for (const Expr e : nodes_below(roots, [&known](Expr node) { return known.count(node) != 0; })) {
    if (known.count(e) != 0) continue;
    Expr tangent = e.graph().constant(0);
    if (e.op() == Op::call) {
      add_call(e, known);
    } else if (e.op() == Op::pow) {
      tangent = tangent_of_power(e, known.at(e[0]), known.at(e[1]));
    } else if (e.op() == Op::select) {
      tangent = tangent_of_select(e, known);
    } else {
      for (std::size_t i = 0; i < e.arity(); ++i) tangent = tangent + chain(e, i, known.at(e[i]));
    }
    known.emplace(e, tangent);
  }

  Vector result;
  result.reserve(roots.size());
  for (const Expr root : roots) result.push_back(known.at(root));
  return result;
}

}  // namespace contact
