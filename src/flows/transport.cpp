// H = g(u)·p. Here u' = p·g − H = 0, so the velocity x' = g(u) is constant. p follows by prolongation, equation (40) of
// the paper:
//   x̄ = x + τg,   p̄ = p/D,   c = 1/D,   where D = 1 + τ (dg/du)·p.
// D < 0 means that p has crossed a pole, while x and u stayed smooth.
#include "flows/flows.hpp"
#include "symbolic/derivative.hpp"

namespace contact {

Jet transport(const Jet& z, const Vector& g, Expr tau) {
  const Expr d = 1 + tau * derivative(dot(g, z.p), z.u);
  Jet next = z;
  next.x = z.x + tau * g;
  next.factor = 1 / d;
  next.p = next.factor * z.p;
  return counting_pole(next, tau);
}

}  // namespace contact
