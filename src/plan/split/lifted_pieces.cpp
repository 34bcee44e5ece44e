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

constexpr std::size_t kMaxProlongedDimension = 500;  // a prolonged lift needs a dense Jacobian

// A prolonged lift takes about n³ operations for its Jacobian, while a Gauss method needs no matrix. Up to this n, the
// prolonged lift is the cheaper of the two.
constexpr std::size_t kMaxAutomaticProlongedDimension = 3;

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

// Builds the piece for this lift. Only a Gauss method uses `order`, since each other lift has a fixed order.
Piece realise(const Jet& z, Expr h, const Lift& lift, int order) {
  check_room(h, evaluations_of(lift, order));
  const Expr tau = h.graph().symbol(role::duration);
  Piece piece = piece_of(h);
  piece.substeps = lift.method == Method::adams ? 1 : lift.substeps;
  piece.symmetric = lift.method == Method::verlet || lift.method == Method::gauss;
  const auto set = [&piece](int of_order, Jet image) {
    piece.order = of_order;
    piece.image = std::move(image);
  };
  const int stages = gauss_stages(order);
  switch (lift.method) {
    case Method::symplectic_euler: set(1, symplectic_euler(z, separated(h), tau, piece.text)); break;
    case Method::verlet: set(2, verlet(z, separated(h), tau, piece.text)); break;
    case Method::gauss: set(2 * stages, gauss(z, h, static_cast<std::size_t>(stages), tau, piece.text)); break;
    case Method::euler: set(1, runge_kutta(z, h, euler_tableau(), lift.route, tau)); break;
    case Method::rk4: set(4, runge_kutta(z, h, rk4_tableau(), lift.route, tau)); break;
    case Method::rk8: set(8, runge_kutta(z, h, dop853_tableau(), lift.route, tau)); break;
    case Method::adams: set(4, adams(z, h, lift.substeps, lift.route, tau)); break;
    case Method::dop853: set(8, dop853(z, h, lift.tolerance, lift.route, tau, piece.text)); break;
  }

  std::string_view form = is_prolonged(lift.method) ? "prolonged" : "homogeneous";
  if (!is_prolonged(lift.method) && belongs(h, Class::strict)) form = "strict";
  piece.flow = fmt::format("{} lift of {}", form, name_of(lift.method));
  if (lift.method == Method::adams) piece.flow += fmt::format(" in {} substeps", lift.substeps);
  if (lift.method == Method::dop853) {
    piece.flow += fmt::format(", adaptive with rtol={} atol={}", lift.tolerance.relative, lift.tolerance.absolute);
  }
  if (lift.route == Route::adjoint) piece.flow += ", by its adjoint";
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
