// H = g(x, u). The position rests and u' = −g, so any map ū(x, u) prolongs with no linear system:
//   p̄ = ū_x + p ū_u,   c = ū_u.
// Here ū is Gragg's midpoint rule with 2, 4, ..., `order` substeps, extrapolated to a substep of zero.
#include <utility>

#include "lifts/lifts.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/substitute.hpp"

namespace contact {

Jet vertical(const Jet& z, Expr g, int order, Expr tau) {
  Graph& graph = g.graph();
  Expr increment = graph.constant(0);
  for (int substeps = 2; substeps <= order; substeps += 2) {
    const Expr small = tau / substeps;
    Expr before = graph.constant(0);
    Expr now = -small * g;
    for (int k = 1; k < substeps; ++k) {
      before = std::exchange(now, before - 2 * small * substitute({g}, {z.u}, {z.u + now}).front());
    }
    double weight = 1;
    for (int other = 2; other <= order; other += 2) {
      if (other != substeps) weight *= static_cast<double>(substeps * substeps) / (substeps * substeps - other * other);
    }
    increment = increment + weight * now;
  }

  const Vector slopes = gradient(increment, as_base(z));
  Jet next = z;
  next.u = z.u + increment;
  next.factor = positive(1 + slopes.back(), CONTACT_ERROR_SINGULAR);
  next.p = z.p + (slice(slopes, 0, z.x.size()) + slopes.back() * z.p);
  return next;
}

}  // namespace contact
