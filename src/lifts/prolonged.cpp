// Explicit methods of fixed step on the base, prolonged with the derivative of their own step.
#include "lifts/variational.hpp"

namespace contact {

Jet runge_kutta(const Jet& z, Expr h, const Tableau& tableau, Route route, Expr tau) {
  const Expr t = h.graph().symbol(role::time);
  const auto step = [&](const Rate& rate, const Vector& y) {
    return std::vector<Vector>{y + tau * combination(tableau.b, explicit_stages(tableau, rate, y, t, tau))};
  };
  return prolong_step(z, linearise(z, h, as_base(z), step, route).front(), tau);
}

// Predict with the last four rates, evaluate, correct with the newest four, and evaluate again.
Jet adams(const Jet& z, Expr h, std::size_t substeps, Route route, Expr tau) {
  const Weights bashforth{-9.0 / 24, 37.0 / 24, -59.0 / 24, 55.0 / 24};
  const Weights moulton{0, 1.0 / 24, -5.0 / 24, 19.0 / 24, 9.0 / 24};
  const Tableau starter = rk4_tableau();
  const Expr small = tau / static_cast<double>(substeps);
  const auto time = [&](std::size_t k) { return h.graph().symbol(role::time) + static_cast<double>(k) * small; };

  const auto steps = [&](const Rate& rate, Vector y) {
    std::vector<Vector> history;  // the oldest first
    for (std::size_t k = 0; k < substeps; ++k) {
      history.push_back(rate(y, time(k)));
      if (history.size() < bashforth.size()) {
        y = y + small * combination(starter.b, explicit_stages(starter, rate, y, time(k), small));
        continue;
      }
      history.push_back(rate(y + small * combination(bashforth, history), time(k + 1)));
      y = y + small * combination(moulton, history);
      history = {history.begin() + 1, history.end() - 1};
    }
    return std::vector<Vector>{y};
  };
  return prolong_step(z, linearise(z, h, as_base(z), steps, route).front(), tau);
}

}  // namespace contact
