#include "run/formulas/features.hpp"

#include "symbolic/running_error.hpp"

namespace contact {

Features::Features(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Plan& plan)
    : scope_(formulas, hamiltonian, plan) {
  add_group(scope_.roots(), nullptr);
  for (const Sum& sum : scope_.sums().all) {
    for (const Nest& nest : sum.nests) add_group({nest.body}, &nest);
  }
}

void Features::add_group(const Vector& roots, const Nest* nest) {
  std::vector<FeatureInFormula> functions = narrow_features_in(roots);
  for (FeatureInFormula& function : functions) {
    if (function.kind != Kind::kink && function.kind != Kind::jump) continue;
    // The samples close in on a switch as they would on the root of a square.
    const Expr square = pow(function.argument, 2);
    function = {Kind::power, square, square.graph().constant(0.5), function.raised_to, function.product};
  }
  if (functions.empty()) return;
  const Expr zero = roots.front().graph().constant(0);
  Vector arguments;
  Vector bases;
  Vector products;
  for (const FeatureInFormula& function : functions) {
    arguments.insert(arguments.end(), {function.argument, function.exponent, function.raised_to});
    bases.push_back(function.kind == Kind::power ? function.argument : zero);
    products.push_back(function.kind == Kind::power ? function.product : zero);
  }
  const Vector errors = running_errors(bases, Inputs::rounded);
  const Vector cancelled = running_errors(products, Inputs::exact);
  Vector details;
  for (std::size_t i = 0; i < errors.size(); ++i) details.insert(details.end(), {products[i], errors[i], cancelled[i]});
  groups_.push_back({nest, functions, scope_.bind(arguments, nest), scope_.bind(details, nest)});
}

}  // namespace contact
