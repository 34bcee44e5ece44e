// Such a method commutes with differentiation: run on y' = F(y) together with δ' = F'(y)δ, it takes δ to Jδ, where J
// is the derivative of its own step. The forward route starts from δ = I. The adjoint route starts from one column of
// symbols, and reverse accumulation through the stages then gives the rows of J: that is the discrete adjoint.
#include "lifts/variational.hpp"

#include "geometry/classes.hpp"
#include "symbolic/substitute.hpp"

namespace contact {

std::vector<Linearised> linearise(const Jet& z, Expr h, const Vector& y, const BaseMethod& method, Route route) {
  Graph& graph = h.graph();
  const std::size_t m = y.size();
  const Vector rates = base_rates(z, h);
  const Vector field = joined(rates, jacobian(rates, as_base(z)).entries);
  const Vector symbols = joined(as_base(z), {graph.symbol(role::time)});
  const Vector variations =
      route == Route::forward ? identity(graph, m).entries : graph.fresh_symbols(role::tangent, m);

  const Rate extended = [&](const Vector& w, Expr t) {
    const Vector values = substitute(field, symbols, joined(slice(w, 0, m), {t}));
    return joined(slice(values, 0, m), product({m, slice(values, m, m * m)}, slice(w, m, variations.size())));
  };
  std::vector<Linearised> results;
  for (const Vector& w : method(extended, joined(y, variations))) {
    const Vector varied = slice(w, m, variations.size());
    results.push_back({slice(w, 0, m), route == Route::forward ? Matrix{m, varied} : jacobian(varied, variations)});
  }
  return results;
}

}  // namespace contact
