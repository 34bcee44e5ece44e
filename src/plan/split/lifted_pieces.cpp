#include "plan/split/lifted_pieces.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "geometry/classes.hpp"
#include "symbolic/polynomial.hpp"
#include "symbolic/print.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

using Method = Lift::Method;

// Multiplies K out if that gives the form T(p) + V(x). Symplectic Euler and Verlet then come out explicit.
Expr separated(Expr k) {
  const Polynomial terms = expand(k);
  for (const auto& term : terms) {
    if (!factors_with(term.first, role::position).empty() && !factors_with(term.first, role::momentum).empty()) {
      return k;
    }
  }
  return to_expression(k.graph(), terms);
}

// Refuses a lift whose expressions would not fit in the graph, without spending the seconds that it takes to fill the
// graph. A lift holds one copy of H for each evaluation, and the derivatives take about three times as much again.
void check_room(Expr h, std::size_t evaluations) {
  const std::size_t size = nodes_below({h}, [](Expr e) { return !e.depends_on(role::state); }).size();
  const std::size_t most = Graph::kMaxNodes / (4 * evaluations);
  if (size <= most) return;
  throw Error(CONTACT_ERROR_LIMIT,
              "the piece \"{}\" has {} operations, and its lift takes {}; use a lower order, or give it as a callback",
              to_text(h), size, most);
}

// A Gauss method with s stages has the order 2s.
int gauss_stages(int order) { return (order + 1) / 2; }

std::size_t evaluations_of(const Lift& lift, int order) {
  switch (lift.method) {
    case Method::gauss: return 2 * static_cast<std::size_t>(gauss_stages(order));
    case Method::rk4: return 4;
    case Method::rk8:
    case Method::dop853: return 12;
    case Method::adams: return 2 * lift.substeps;
    default: return 1;
  }
}

int order_of(Method method, int order_of_scheme) {
  switch (method) {
    case Method::symplectic_euler:
    case Method::euler: return 1;
    case Method::verlet: return 2;
    case Method::rk4:
    case Method::adams: return 4;
    case Method::rk8:
    case Method::dop853: return 8;
    case Method::gauss: break;
  }
  return 2 * gauss_stages(order_of_scheme);
}

Jet image_of(const Jet& z, const Piece& piece, const Lift& lift) {
  const Expr h = *piece.hamiltonian;
  const Expr tau = h.graph().symbol(role::duration);
  switch (lift.method) {
    case Method::symplectic_euler: return symplectic_euler(z, separated(h), tau, piece.text);
    case Method::verlet: return verlet(z, separated(h), tau, piece.text);
    case Method::euler: return runge_kutta(z, h, euler_tableau(), lift.route, tau);
    case Method::rk4: return runge_kutta(z, h, rk4_tableau(), lift.route, tau);
    case Method::rk8: return runge_kutta(z, h, dop853_tableau(), lift.route, tau);
    case Method::adams: return adams(z, h, lift.substeps, lift.route, tau);
    case Method::dop853: return dop853(z, h, lift.tolerance, lift.route, tau, piece.text);
    case Method::gauss: break;
  }
  return gauss(z, h, static_cast<std::size_t>(piece.order / 2), tau, piece.text, lift.damping);
}

Piece realise(const Jet& z, Expr h, const Lift& lift, int order) {
  check_room(h, evaluations_of(lift, order));
  Piece piece = described_lift(h, lift, order);
  piece.image = image_of(z, piece, lift);
  return piece;
}

// The lift for H = g(x, u), under which x rests and only u has to be integrated.
Piece extrapolated(const Jet& z, Expr g, int order) {
  check_room(g, static_cast<std::size_t>(order * order / 4));
  Piece piece =
      frozen_piece("prolonged lift of extrapolation", g, vertical(z, g, order, g.graph().symbol(role::duration)));
  piece.order = order;
  return piece;
}

}  // namespace

Piece described_lift(Expr hamiltonian, const Lift& lift, int order) {
  Piece piece = piece_of(hamiltonian);
  piece.substeps = lift.method == Method::adams ? 1 : lift.substeps;
  piece.symmetric = lift.method == Method::verlet || lift.method == Method::gauss;
  piece.order = order_of(lift.method, order);

  std::string_view form = is_prolonged(lift.method) ? "prolonged" : "homogeneous";
  if (!is_prolonged(lift.method) && belongs(hamiltonian, Class::strict)) form = "strict";
  piece.flow = fmt::format("{} lift of {}", form, name_of(lift.method));
  if (lift.method == Method::adams) piece.flow += fmt::format(" in {} substeps", lift.substeps);
  if (lift.method == Method::dop853) {
    piece.flow += fmt::format(", adaptive with rtol={} atol={}", lift.tolerance.relative, lift.tolerance.absolute);
  }
  if (lift.route == Route::adjoint) piece.flow += ", by its adjoint";
  return piece;
}

Expr fit_to(const Lift& lift, Expr hamiltonian) {
  if (lift.method == Method::gauss) return hamiltonian;
  const bool strict = is_strict(lift.method);
  const auto [fitted, offender] = membership(hamiltonian, strict ? Class::strict : Class::prolonged);
  if (offender) {
    const bool fits_other = !membership(hamiltonian, strict ? Class::prolonged : Class::strict).offender;
    const std::string_view other = strict ? "lift=rk4 or " : "lift=verlet or ";
    throw Error(CONTACT_ERROR_OPTION, "lift={} needs a piece that is {}, and the term \"{}\" is not; use {}lift=gauss",
                name_of(lift.method), strict ? "strict (free of u)" : "prolonged (affine in p)", to_text(*offender),
                fits_other ? other : "");
  }
  if (!strict && hamiltonian.graph().dimension() > kMaxProlongedDimension) {
    throw Error(CONTACT_ERROR_LIMIT, "lift={} takes n up to {}; use lift=gauss, which needs no matrix",
                name_of(lift.method), kMaxProlongedDimension);
  }
  return fitted;
}

Piece lifted_piece(const Jet& z, Expr hamiltonian, const Lift& lift) {
  if (lift.method != Method::gauss) return realise(z, fit_to(lift, hamiltonian), lift, 0);
  const Expr h = membership(hamiltonian, Class::prolonged).hamiltonian;
  return deferred_piece(h, [=](int order) { return realise(z, h, lift, order); });
}

Piece collocation_piece(const Jet& z, Expr hamiltonian) {
  Lift lift;
  lift.damping = Damping::exact;
  return lifted_piece(z, hamiltonian, lift);
}

Piece lifted_piece(const Jet& z, Expr hamiltonian) {
  const Expr h = membership(hamiltonian, Class::prolonged).hamiltonian;
  return deferred_piece(h, [=](int order) {
    if (!h.depends_on(role::momentum | role::time) && !calls_procedure(h))
      return extrapolated(z, h, std::max(order, 4));
    Lift lift;
    if (belongs(h, Class::prolonged) && z.x.size() <= kMaxAutomaticProlongedDimension && order <= 8) {
      lift.method = order <= 4 ? Method::rk4 : Method::rk8;
    }
    return realise(z, h, lift, order);
  });
}

}  // namespace contact
