// Numerical methods, lifted to maps that are exactly contact at any step size.
//
// Like a flow, each takes the coordinates z, a Hamiltonian in z and t, and a duration τ, and returns the image of z.
// Unlike a flow, it follows the time from t to t + τ. `name` is that of the piece, for messages.
#pragma once

#include <cstdint>
#include <string>

#include "geometry/jet.hpp"
#include "lifts/homogeneous.hpp"
#include "lifts/tableau.hpp"

namespace contact {

// ---- Strict lifts, of K(x, p, t). Both are explicit if K = T(p) + V(x).

Jet symplectic_euler(const Jet& z, Expr k, Expr tau, const std::string& name);
Jet verlet(const Jet& z, Expr k, Expr tau, const std::string& name);

// ---- The Gauss method of order 2·stages, for any H. A collocation scheme takes the damping exactly. Its steps may be
// long enough for several poles of p, so it also counts those from stage to stage.

Jet gauss(const Jet& z, Expr h, std::size_t stages, Expr tau, const std::string& name, Damping damping);

// ---- Prolonged lifts, of an H that is affine in p.

// How the Jacobian of the numerical base map is found. Both routes give its exact derivative.
enum class Route : std::uint8_t {
  forward,  // the method runs on the variational equation too
  adjoint,  // a backward sweep through the stages gives each row
};

struct Tolerance {
  double relative = 1e-10;
  double absolute = 1e-12;
};

Jet runge_kutta(const Jet& z, Expr h, const Tableau& tableau, Route route, Expr tau);

// Adams-Bashforth-Moulton of order 4. It starts afresh, with three substeps of RK4, so that a step is a map.
inline constexpr std::size_t kMinAdamsSubsteps = 4;
Jet adams(const Jet& z, Expr h, std::size_t substeps, Route route, Expr tau);

// With as many inner steps as the tolerance needs. Each is prolonged by itself, so that no pole is missed.
Jet dop853(const Jet& z, Expr h, Tolerance tolerance, Route route, Expr tau, const std::string& name);

// For H = g(x, u), which moves no position: extrapolation of an even order, with no matrix. It holds time frozen.
Jet vertical(const Jet& z, Expr g, int order, Expr tau);

}  // namespace contact
