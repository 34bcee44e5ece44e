// A symplectic map with p̄·dx̄ − p·dx = dG lifts to the strict contact map with ū = u + G.
//
// Symplectic Euler has the generating function x·p̄ + τK(x, p̄). So, with all of K at (x, p̄):
//   x̄ = x + τK_p,   p̄ = p − τK_x,   G = τ(p̄·K_p − K).
// Its adjoint takes K at (x̄, p) instead. Störmer-Verlet is half a step of the one and then half a step of the other.
#include "lifts/implicit.hpp"
#include "lifts/lifts.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

class EulerSteps {
 public:
  EulerSteps(const Jet& z, Expr k, const std::string& name)
      : name_(name),
        symbols_(joined(joined(z.x, z.p), {k.graph().symbol(role::time)})),
        k_x_(gradient(k, z.x)),
        k_p_(gradient(k, z.p)),
        lagrangian_{dot(z.p, k_p_) - k} {}

  Jet forward(const Jet& from, Expr t, Expr tau) const {
    Jet next = from;
    next.p = fixed_point(name_, from.p, [&](const Vector& p) { return from.p - tau * at(k_x_, from.x, p, t); });
    next.x = from.x + tau * at(k_p_, from.x, next.p, t);
    next.u = from.u + tau * at(lagrangian_, from.x, next.p, t).front();
    return next;
  }

  Jet adjoint(const Jet& from, Expr t, Expr tau) const {
    Jet next = from;
    next.x = fixed_point(name_, from.x, [&](const Vector& x) { return from.x + tau * at(k_p_, x, from.p, t); });
    next.p = from.p - tau * at(k_x_, next.x, from.p, t);
    next.u = from.u + tau * at(lagrangian_, next.x, from.p, t).front();
    return next;
  }

 private:
  Vector at(const Vector& functions, const Vector& x, const Vector& p, Expr t) const {
    return substitute(functions, symbols_, joined(joined(x, p), {t}));
  }

  const std::string& name_;
  Vector symbols_;
  Vector k_x_;
  Vector k_p_;
  Vector lagrangian_;
};

}  // namespace

Jet symplectic_euler(const Jet& z, Expr k, Expr tau, const std::string& name) {
  return EulerSteps(z, k, name).forward(z, k.graph().symbol(role::time), tau);
}

Jet verlet(const Jet& z, Expr k, Expr tau, const std::string& name) {
  const Expr t = k.graph().symbol(role::time);
  const EulerSteps steps(z, k, name);
  return steps.adjoint(steps.forward(z, t, tau / 2), t + tau, tau / 2);
}

}  // namespace contact
