#include "run/formulas/features.hpp"

#include <algorithm>

#include "symbolic/running_error.hpp"

namespace contact {

Features::Features(std::optional<std::string_view> formulas, const Hamiltonian& hamiltonian, const Plan& plan)
    : scope_(formulas, hamiltonian, plan), has_switches_(formulas.has_value()) {
  add_group(scope_.roots(), nullptr);
  for (const Sum& sum : scope_.sums().all) {
    for (const Nest& nest : sum.nests) add_group({nest.body}, &nest);
  }
}

void Features::add_group(const Vector& roots, const Nest* nest) {
  std::vector<FeatureInFormula> functions = narrow_features_in(roots);
  const auto is_left_out = [this](const FeatureInFormula& function) {
    return function.kind == Kind::knots || (!has_switches_ && NarrowFeature::is_switch(function.kind));
  };
  functions.erase(std::remove_if(functions.begin(), functions.end(), is_left_out), functions.end());
  for (FeatureInFormula& function : functions) {
    if (!NarrowFeature::is_switch(function.kind)) continue;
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
