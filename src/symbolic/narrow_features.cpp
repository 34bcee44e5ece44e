#include "symbolic/narrow_features.hpp"

#include <algorithm>

#include "symbolic/procedure.hpp"

namespace contact {
namespace {

// The a for which e is a² times a factor that never changes. A root of that has a kink, as abs(a) has.
std::optional<Expr> root_of_square(Expr e) {
  if (e.op() == Op::mul && !e[0].depends_on(role::state | role::time)) e = e[1];
  return as_power(e).second == 2 ? std::optional(e[0]) : std::nullopt;
}

class FeatureCollector {
 public:
  // Walks from the roots down, to find for each function the product in which it is a factor and the largest power to
  // which it is raised.
  explicit FeatureCollector(const Vector& roots) {
    const auto is_fixed = [](Expr e) { return !e.depends_on(role::state | role::time); };
    for (const Expr root : roots) raised_to_.emplace(root, root.graph().constant(1));
    Vector products = roots;
    const Vector nodes = nodes_below(roots, is_fixed);
    for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
      for (std::size_t i = 0; i < node->arity() && !is_fixed(*node); ++i) {
        pass_down(*node, (*node)[i]);
        if (node->op() != Op::mul) products.push_back((*node)[i]);
      }
    }
    std::sort(products.begin(), products.end());
    products.erase(std::unique(products.begin(), products.end()), products.end());
    for (const Expr product : products) {
      for (const Expr factor : flatten(product, Op::mul)) {
        if (!is_fixed(factor)) add_factor(factor, product);
      }
    }
  }

  std::vector<FeatureInFormula> found;

 private:
  using Kind = NarrowFeature::Kind;

  void pass_down(Expr node, Expr operand) {
    Expr power = node.op() == Op::elementary ? node.graph().constant(1) : raised_to_.at(node);
    if (node.op() == Op::pow && !node[1].depends_on(role::state | role::time)) power = power * abs(node[1]);
    const auto [known, is_new] = raised_to_.emplace(operand, power);
    if (!is_new) known->second = select(power - known->second, power, known->second);
  }

  void add_factor(Expr f, Expr product) {
    Graph& graph = f.graph();
    const auto add = [&](Kind kind, Expr argument, Expr exponent) {
      const bool calls = !graph.procedures().empty();
      if (!argument.depends_on(role::state | role::time) || (calls && calls_procedure(f))) return;
      if (calls && calls_procedure(product)) product = f;
      found.push_back({kind, argument, exponent, raised_to_.at(f), product});
    };
    const Expr one = graph.constant(1);
    if (f.op() == Op::pow) {
      if (f[1].depends_on(role::state | role::time)) add(Kind::peak, f[1] * log(f[0]), one);
      const bool is_positive = f[1].is_constant() && f[1].value() >= 0;
      if (is_positive && is_whole(f[1].value())) return;
      const std::optional<Expr> root = root_of_square(f[0]);
      if (root && !(f[1].is_constant() && is_whole(f[1].value()))) add(Kind::kink, *root, one);
      if (!root || !is_positive || !is_whole(2 * f[1].value())) add(Kind::power, f[0], f[1]);
    }
    if (f.op() != Op::elementary) return;
    for (const NarrowFeature& feature : rules_of(f.function()).features) {
      if (feature.argument == nullptr) continue;
      add(feature.kind, apply_rule(feature.argument, f),
          feature.kind == Kind::knots ? f[1] : graph.constant(feature.exponent));
    }
  }

  ExprMap<Expr> raised_to_;
};

}  // namespace

std::vector<FeatureInFormula> narrow_features_in(const Vector& roots) { return FeatureCollector(roots).found; }

}  // namespace contact
