#include "plan/split/family_pieces.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "flows/flows.hpp"
#include "plan/split/proportion.hpp"
#include "symbolic/degree.hpp"

namespace contact {
namespace {

// Each take_ function makes the pieces of one family. Some terms could go with several families, as a constant or γu
// can. The function that uses such a term removes it from terms_, so that the later ones do not see it.
class Grouping {
 public:
  Grouping(const Jet& z, Terms terms)
      : z_(z), graph_(z.u.graph()), tau_(graph_.symbol(role::duration)), terms_(std::move(terms)) {}

  std::vector<Piece> pieces() {
    take_mixed();
    take_actions();
    take_drift();
    take_kick();
    // A step runs the innermost piece least often, the outermost once more than that, and those between them twice as
    // often. So the costly piece goes innermost: a Bernoulli piece if there is one, and otherwise the kick.
    std::vector<Piece> pieces;
    const auto order = bernoullis_.empty() ? std::array{&drift_, &transport_, &actions_, &kick_, &bernoullis_}
                                           : std::array{&kick_, &transport_, &actions_, &drift_, &bernoullis_};
    for (const std::vector<Piece>* family : order) append(pieces, *family);
    return pieces;
  }

 private:
  Expr value(const Polynomial& polynomial) const { return to_expression(graph_, polynomial); }
  Expr take(Polynomial& polynomial) const { return value(std::exchange(polynomial, {})); }
  bool needs_kick() const { return !terms_.potential.empty() || !terms_.friction.empty(); }

  // Makes the pieces that mix u and p: the transport g(u)·p, and a Bernoulli piece (a + bu)·T_k(p) for each degree k.
  void take_mixed() {
    std::map<Expr, Proportion> weighted;  // maps k to the piece (first + second·u)·common
    for (const auto& [degree, kinetic] : terms_.bernoulli) {
      weighted[degree] = {graph_.constant(0), graph_.constant(1), value(kinetic)};
    }
    if (!terms_.bernoulli.empty() || !terms_.velocity.empty()) absorb_kinetic(weighted);

    std::vector<std::pair<Expr, Proportion>> by_degree(weighted.begin(), weighted.end());
    std::stable_sort(by_degree.begin(), by_degree.end(),
                     [](const auto& a, const auto& b) { return a.first.value() > b.first.value(); });
    for (const auto& [degree, weight] : by_degree) {
      const auto [a, b, kinetic] = weight;
      bernoullis_.push_back(
          frozen_piece("Bernoulli", (a + b * z_.u) * kinetic, bernoulli(z_, a, b, {kinetic, degree}, tau_)));
    }
    if (terms_.velocity.empty()) return;
    Vector g(z_.p.size(), graph_.constant(0));
    for (const auto& [i, component] : terms_.velocity) g[i] = value(component);
    transport_.push_back(frozen_piece("transport", dot(g, z_.p), transport(z_, g, tau_)));
  }

  // Moves the kinetic energy into the mixed pieces, which saves the drift. For example, p²/2 and σp²u become the one
  // piece (1/2 + σu)·p², and a term that is linear in p joins the transport. Unless all of the kinetic energy finds a
  // place, a drift is needed anyway, and nothing is changed.
  void absorb_kinetic(std::map<Expr, Proportion>& weighted) {
    const auto parts = homogeneous_parts(graph_, terms_.kinetic);
    if (!parts) return;
    Terms terms = terms_;
    std::map<Expr, Proportion> merged = weighted;
    for (const auto& [degree, part] : *parts) {
      if (!value(part).depends_on(role::momentum)) {
        terms.constant += part;
      } else if (!terms.velocity.empty() && degree.is(1) && is_linear(part)) {
        for (const auto& [monomial, number] : part) {
          const std::size_t i = factors_with(monomial, role::momentum).front().first.index();
          terms.velocity[i].add(factors_without(monomial, role::momentum), number);
        }
      } else {
        const auto partner = terms.bernoulli.find(degree);
        const auto found = partner == terms.bernoulli.end() ? std::nullopt : proportion(graph_, part, partner->second);
        if (!found) return;
        merged[degree] = *found;
      }
    }
    terms.kinetic = {};
    terms_ = std::move(terms);
    weighted = std::move(merged);
  }

  // Whether a function of degree 1 is a sum of multiples of the p_i. For example, √(p1² + p2²) is not.
  static bool is_linear(const Polynomial& degree_one) {
    return std::all_of(degree_one.begin(), degree_one.end(), [](const auto& term) {
      const Monomial in_p = factors_with(term.first, role::momentum);
      return in_p.size() == 1 && in_p.front().first.op() == Op::symbol &&
             polynomial_degree(in_p.front().first, role::momentum) == 1;
    });
  }

  // Makes the pieces that depend on u alone. The quadratic one takes the constant and γu along, unless there will be a
  // kick that can take them at no cost.
  void take_actions() {
    if (!terms_.quadratic.empty()) {
      const Expr a = needs_kick() ? graph_.constant(0) : take(terms_.constant);
      const Expr b = terms_.friction.empty() ? take(terms_.damping) : graph_.constant(0);
      const Expr c = value(terms_.quadratic);
      actions_.push_back(
          frozen_piece("quadratic f(u)", a + b * z_.u + c * z_.u * z_.u, quadratic_action(z_, a, b, c, tau_)));
    }
    std::vector<std::pair<Expr, Polynomial>> powers(terms_.powers.begin(), terms_.powers.end());
    std::stable_sort(powers.begin(), powers.end(),
                     [](const auto& a, const auto& b) { return a.first[1].value() < b.first[1].value(); });
    for (const auto& [power, coefficient] : powers) {
      const Expr c = value(coefficient);
      actions_.push_back(frozen_piece("power f(u)", c * power, power_action(z_, c, power[0], power[1], tau_)));
    }
  }

  // γu goes with the drift where it can, since only then do the RKN schemes keep their order. It is left for the kick
  // if that has a term in u anyway, or if there is a kick and γ depends on time.
  void take_drift() {
    if (terms_.kinetic.empty()) return;
    std::optional<std::map<Expr, Polynomial>> parts;
    if (!terms_.damping.empty() && terms_.friction.empty() &&
        !(needs_kick() && value(terms_.damping).depends_on(role::time))) {
      parts = homogeneous_parts(graph_, terms_.kinetic);
    }
    const Expr gamma = parts ? take(terms_.damping) : graph_.constant(0);
    const Expr constant = needs_kick() || !terms_.damping.empty() ? graph_.constant(0) : take(terms_.constant);
    const Expr kinetic = value(terms_.kinetic) + constant;

    Piece piece;
    if (parts) {
      std::vector<Homogeneous> summands{{constant, graph_.constant(0)}};
      for (const auto& [degree, part] : *parts) summands.push_back({value(part), degree});
      piece = frozen_piece("damped drift", kinetic + gamma * z_.u, damped_drift(z_, summands, gamma, tau_));
    } else {
      piece = frozen_piece("drift", kinetic, drift(z_, kinetic, tau_));
    }
    mark_as_drift(piece, polynomial_degree(kinetic, role::momentum) <= 2);
    drift_.push_back(piece);
  }

  // The kick takes all that is left. If that is nothing, a kick is made only where there would be no piece at all.
  void take_kick() {
    const Expr a = value(terms_.potential += terms_.constant);
    const Expr b = value(terms_.friction += terms_.damping);
    const bool alone =
        drift_.empty() && transport_.empty() && actions_.empty() && bernoullis_.empty() && terms_.rest.empty();
    if (a.is(0) && b.is(0) && !alone) return;
    kick_.push_back(frozen_piece("kick", a + b * z_.u, kick(z_, a, b, tau_)));
    if (b.is(0)) kick_.back().nystrom = Nystrom::kick;
  }

  const Jet& z_;
  Graph& graph_;
  Expr tau_;
  Terms terms_;
  std::vector<Piece> drift_;
  std::vector<Piece> transport_;
  std::vector<Piece> actions_;
  std::vector<Piece> kick_;
  std::vector<Piece> bernoullis_;
};

}  // namespace

std::vector<Piece> group_into_pieces(const Jet& z, Terms terms) { return Grouping(z, std::move(terms)).pieces(); }

}  // namespace contact
