// H = g(u)·p. The base moves by x' = g(u), and p follows by prolongation:
//   x + τg,   p/D,   c = 1/D,   where D = 1 + τ g'(u)·p.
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
