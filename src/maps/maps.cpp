#include "maps/maps.hpp"

#include <algorithm>
#include <cstdint>

#include "error/error.hpp"
#include "formula/formula.hpp"
#include "lifts/implicit.hpp"
#include "lifts/prolongation.hpp"
#include "options/names.hpp"
#include "symbolic/derivative.hpp"
#include "symbolic/print.hpp"
#include "symbolic/substitute.hpp"

namespace contact {
namespace {

enum class Kind : std::uint8_t {
  generating1,
  generating2,
  generating3,
  generating4,
  legendre,
  gradient_step,
  prolongation
};

constexpr std::array kMapKinds{Named{"generating1", Kind::generating1},  Named{"generating2", Kind::generating2},
                               Named{"generating3", Kind::generating3},  Named{"generating4", Kind::generating4},
                               Named{"legendre", Kind::legendre},        Named{"gradient_step", Kind::gradient_step},
                               Named{"prolongation", Kind::prolongation}};

class MapMaker {
 public:
  MapMaker(Graph& graph, std::string_view kind, std::string_view text)
      : graph_(graph),
        kind_(value_named(kMapKinds, kind, "the kind of a map")),
        kind_name_(kind),
        name_(excerpt(text, 80)),
        z_(coordinates(graph)) {
    NewCoordinates capitals{graph.fresh_symbols(role::local, z_.x.size()),
                            graph.fresh_symbols(role::local, z_.x.size())};
    formulas_ = parse_formulas(graph, text, {nullptr, &capitals, {}});
    new_x_ = std::move(capitals.x);
    new_p_ = std::move(capitals.p);
  }

  Jet image() const {
    switch (kind_) {
      case Kind::generating1: return generated(false, false);
      case Kind::generating2: return generated(false, true);
      case Kind::generating3: return generated(true, false);
      case Kind::generating4: return generated(true, true);
      case Kind::legendre: return legendre();
      case Kind::gradient_step: return gradient_step();
      default: return prolongation();
    }
  }

 private:
  // The map of a generating function F, which depends on one old variable, x or p, and on one new variable, X or P. For
  // F(x, P), say, the equation p = F_x is solved for P, and then X = F_P. The new u is u + G, where dG = P·dX − p·dx,
  // so that the conformal factor is 1.
  Jet generated(bool of_old_p, bool of_new_p) const {
    const Vector& old = of_old_p ? z_.p : z_.x;
    const Vector& unknown = of_new_p ? new_p_ : new_x_;
    expect_count({1}, "one formula");
    const Expr f = using_only(formulas_[0], joined(old, unknown),
                              fmt::format("{} and {}", of_old_p ? 'p' : 'x', of_new_p ? 'P' : 'X'));
    const Expr minus = graph_.constant(-1);
    const Vector residual = gradient(f, old) - (of_old_p ? minus * z_.x : z_.p);
    const Vector solved =
        root_of(name_, of_new_p ? z_.p : z_.x, [&](const Vector& y) { return substitute(residual, unknown, y); });
    const Vector at_root = substitute(joined(gradient(f, unknown), {f}), unknown, solved);
    const Vector slope = slice(at_root, 0, unknown.size());

    Jet next = z_;
    next.x = of_new_p ? slope : solved;
    next.p = of_new_p ? solved : minus * slope;
    Expr g = -at_root.back();
    if (of_new_p) g = g + dot(next.p, next.x);
    if (of_old_p) g = g - dot(z_.x, z_.p);
    next.u = z_.u + g;
    return next;
  }

  Jet legendre() const {
    const std::size_t n = z_.x.size();
    expect_count({1, n + 1}, fmt::format("f(p), and then none or all of the n = {} shifts", n));
    const Expr f = using_only(formulas_[0], z_.p, "p");
    Jet next = z_;
    next.x = z_.p;
    for (std::size_t i = 1; i < formulas_.size(); ++i) {
      next.x[i - 1] = z_.p[i - 1] + using_only(formulas_[i], {}, "parameters in a shift");
    }
    next.u = z_.u - dot(z_.x, z_.p) + f;
    next.p = gradient(f, z_.p) - z_.x;
    return next;
  }

  Jet gradient_step() const {
    expect_count({1}, "one formula");
    const Expr f = using_only(formulas_[0], z_.x, "x");
    Jet next = z_;
    next.u = z_.u - f;
    next.p = z_.p - gradient(f, z_.x);
    return next;
  }

  Jet prolongation() const {
    const Vector base = as_base(z_);
    expect_count({base.size()}, fmt::format("n + 1 = {} formulas: the new x, and then the new u", base.size()));
    for (const Expr formula : formulas_) using_only(formula, base, "x and u");
    return prolong(z_, {formulas_, jacobian(formulas_, base)});
  }

  void expect_count(std::initializer_list<std::size_t> counts, std::string_view wanted) const {
    if (std::find(counts.begin(), counts.end(), formulas_.size()) != counts.end()) return;
    throw Error(CONTACT_ERROR_FORMULA, "a map of the kind {} takes {}, but there are {}; they are separated by \";\"",
                kind_name_, wanted, formulas_.size());
  }

  // Returns f, or refuses it if it uses any variable that is not allowed. `names` lists the allowed ones for the
  // message.
  Expr using_only(Expr f, Vector allowed, std::string_view names) const {
    std::sort(allowed.begin(), allowed.end());
    for (const Expr e : nodes_below({f})) {
      if (e.op() != Op::symbol || e.roles() == role::parameter ||
          std::binary_search(allowed.begin(), allowed.end(), e)) {
        continue;
      }
      const bool is_new_x = std::find(new_x_.begin(), new_x_.end(), e) != new_x_.end();
      const std::string capital = is_new_x ? "X" : "P";
      throw Error(CONTACT_ERROR_FORMULA, "a map of the kind {} may use only {}, but \"{}\" uses {}", kind_name_, names,
                  name_, e.roles() == role::local ? capital : to_text(e));
    }
    return f;
  }

  Graph& graph_;
  Kind kind_;
  std::string_view kind_name_;
  std::string name_;
  Jet z_;
  Vector formulas_;
  Vector new_x_;
  Vector new_p_;
};

}  // namespace

Program make_map(std::size_t n, std::string_view kind, std::string_view formulas) {
  Program program;
  program.graph = std::make_shared<Graph>(n);
  const Jet image = MapMaker(*program.graph, kind, formulas).image();
  program.slots = joined(as_state(coordinates(*program.graph)), {program.graph->symbol(role::tally)});
  program.routines = {{excerpt(formulas, 80), joined(as_state(image), {image.factor})}};
  program.calls = {{0, 1, 0}};
  return program;
}

}  // namespace contact
