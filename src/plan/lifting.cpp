#include "plan/lifting.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "geometry/classes.hpp"
#include "symbolic/polynomial.hpp"
#include "symbolic/print.hpp"
#include "symbolic/procedure.hpp"

namespace contact {
namespace {

using Method = Lift::Method;

constexpr std::int64_t kMaxSubsteps = 1000;
constexpr std::size_t kAdamsSubsteps = 8;
constexpr std::size_t kMaxProlongedDimension = 500;  // the Jacobian is dense

// A prolonged lift costs n³, and Gauss needs no matrix. Up to here the first is written out and is the cheaper.
constexpr std::size_t kMaxAutomaticProlongedDimension = 3;

std::vector<std::string_view> method_names() {
  return {"symplectic_euler", "verlet", "gauss", "euler", "rk4", "adams", "dop853"};
}

std::string_view name_of(Method method) {
  return method == Method::rk8 ? "rk8" : method_names()[static_cast<std::size_t>(method)];
}

bool is_strict(Method method) { return method < Method::gauss; }
bool is_prolonged(Method method) { return method > Method::gauss; }

// K as T(p) + V(x) if it is that in disguise, so that Euler and Verlet come out explicit.
Expr separated(Expr k) {
  const Polynomial terms = expand(k);
  for (const auto& term : terms) {
    if (!factors_with(term.first, role::position).empty() && !factors_with(term.first, role::momentum).empty()) {
      return k;
    }
  }
  return to_expression(k.graph(), terms);
}

// A lift writes H out once for each evaluation, and its derivatives take about three times as much again. This spares
// the seconds that it takes to fill the graph.
void check_room(Expr h, std::size_t evaluations) {
  const std::size_t size = nodes_below({h}, [](Expr e) { return !e.depends_on(role::state); }).size();
  const std::size_t most = Graph::kMaxNodes / (4 * evaluations);
  if (size <= most) return;
  throw Error(CONTACT_ERROR_LIMIT,
              "the piece \"{}\" has {} operations, and its lift takes {}; use a lower order, or give it as a callback",
              to_text(h), size, most);
}

std::size_t evaluations_of(const Lift& lift, int order) {
  switch (lift.method) {
    case Method::gauss: return 2 * static_cast<std::size_t>((order + 1) / 2);
    case Method::rk4: return 4;
    case Method::rk8:
    case Method::dop853: return 12;
    case Method::adams: return 2 * lift.substeps;
    default: return 1;
  }
}

// `order` is for Gauss alone.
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
  const int stages = (order + 1) / 2;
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

Piece extrapolated(const Jet& z, Expr g, int order) {
  check_room(g, static_cast<std::size_t>(order * order / 4));
  Piece piece =
      frozen_piece("prolonged lift of extrapolation", g, vertical(z, g, order, g.graph().symbol(role::duration)));
  piece.order = order;
  return piece;
}

}  // namespace

std::vector<std::string_view> lift_keys() { return {"lift", "substeps", "jacobian", "rtol", "atol"}; }

std::size_t read_substeps(const Options& options, std::size_t least, std::size_t by_default) {
  const auto given = options.integer("substeps", static_cast<std::int64_t>(least), kMaxSubsteps);
  return given ? static_cast<std::size_t>(*given) : by_default;
}

std::optional<Lift> read_lift(const Options& options) {
  const std::optional<std::string> name = options.choice("lift", method_names());
  if (!name) {
    for (const std::string_view key : lift_keys()) {
      if (key != "substeps" || !options.text("gadget")) options.forbid(key, "belongs to a lift; give lift= too");
    }
    return std::nullopt;
  }
  Lift lift;
  lift.method = static_cast<Method>(index_among(*name, method_names(), "lift"));
  lift.substeps =
      lift.method == Method::adams ? read_substeps(options, kMinAdamsSubsteps, kAdamsSubsteps) : read_substeps(options);
  if (!is_prolonged(lift.method)) options.forbid("jacobian", "is for the lifts euler, rk4, adams and dop853");
  if (options.choice("jacobian", {"forward", "adjoint"}) == "adjoint") lift.route = Route::adjoint;
  for (const char* key : {"rtol", "atol"}) {
    if (lift.method != Method::dop853) options.forbid(key, "is for lift=dop853");
  }
  lift.tolerance.relative = options.number("rtol", 1e-15, 1).value_or(lift.tolerance.relative);
  lift.tolerance.absolute = options.number("atol", 0, 1e300).value_or(lift.tolerance.absolute);
  return lift;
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

std::vector<std::string_view> MethodTraits::keys() { return {"order", "symmetric", "substeps", "prolonged"}; }

MethodTraits::MethodTraits(const Options& options, Callback::Kind kind) {
  if (kind == Callback::Kind::flow) {
    for (const char* key : {"order", "symmetric", "substeps"}) options.forbid(key, "is not for a flow, which is exact");
    prolonged = options.flag("prolonged");
    return;
  }
  options.forbid("prolonged", "is for a flow alone");
  const std::optional<std::int64_t> stated = options.integer("order", 1, 100);
  if (!stated) throw Error(CONTACT_ERROR_OPTION, "the order of a method cannot be guessed; give it as order=N");
  order = static_cast<double>(*stated);
  symmetric = options.flag("symmetric");
  if (symmetric && *stated % 2 == 1) {
    throw Error(CONTACT_ERROR_OPTION, "a symmetric method has an even order, not order={}", order);
  }
  prolonged = kind == Callback::Kind::base_map;
  substeps = read_substeps(options);
}

Piece method_piece(const Jet& z, const Callback& method, const MethodTraits& traits) {
  Piece piece;
  piece.flow = "your own method";
  piece.text = method.name;
  piece.image = image_of(z, method, z.u.graph().symbol(role::duration));
  piece.prolonged = traits.prolonged;
  piece.order = traits.order;
  piece.symmetric = traits.symmetric;
  piece.substeps = traits.substeps;
  return piece;
}

}  // namespace contact
