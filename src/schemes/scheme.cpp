#include "schemes/scheme.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "schemes/force_gradient.hpp"
#include "schemes/published.hpp"

namespace contact {
namespace {

using Weights = std::vector<long double>;

// The symmetric list of this size that begins with these weights.
Weights mirrored(Weights weights, std::size_t size) {
  while (weights.size() < size) weights.push_back(weights[size - 1 - weights.size()]);
  return weights;
}

// The α of a composition of Strang steps. A Strang step of weight w is χ(w/2) χ*(w/2).
Weights alphas_of_composition(const Weights& weights) {
  Weights alphas;
  for (const long double weight : weights) alphas.insert(alphas.end(), 2, weight / 2);
  return alphas;
}

// The α of a symmetric scheme that is given by the weights of two pieces in turn. With neighbouring flows merged, χ and
// χ* give the weights α₁, α₁ + α₂, α₂ + α₃ and so on. These equations are solved from both ends toward the middle.
Weights alphas_of_splitting(const Weights& weights) {
  Weights alphas(weights.size() - 1);
  for (std::size_t i = 0; i < alphas.size() / 2; ++i) {
    alphas[i] = alphas[alphas.size() - 1 - i] = weights[i] - (i == 0 ? 0 : alphas[i - 1]);
  }
  return alphas;
}

// A symmetric method of order q, run `outer` times with weight w on either side of one run with weight 1 − 2·outer·w,
// has order q + 2 for w = 1/(2·outer − (2·outer)^(1/(q+1))). Yoshida takes outer = 1, and Suzuki outer = 2.
Weights recursion(int order, int outer) {
  Weights weights{1};
  for (int q = 2; q < order; q += 2) {
    const long double jumps = 2.0L * outer;
    const long double w = 1 / (jumps - std::pow(jumps, 1.0L / (q + 1)));
    Weights next;
    for (int jump = -outer; jump <= outer; ++jump) {
      for (const long double weight : weights) next.push_back(weight * (jump == 0 ? 1 - jumps * w : w));
    }
    weights = std::move(next);
  }
  return weights;
}

std::vector<Scheme> make_schemes() {
  std::vector<Scheme> schemes{{"lie_trotter", 1, Structure::any, "Trotter 1959", {1}},
                              {"strang", 2, Structure::any, "Strang 1968", {0.5L, 0.5L}}};
  for (int order = 4; order <= 10; order += 2) {
    schemes.push_back({fmt::format("yoshida{}", order), order, Structure::any, "Yoshida 1990",
                       alphas_of_composition(recursion(order, 1))});
    schemes.push_back({fmt::format("suzuki{}", order), order, Structure::any, "Suzuki 1990",
                       alphas_of_composition(recursion(order, 2))});
  }
  for (const PublishedScheme& row : published_schemes()) {
    const Weights weights = mirrored(row.first_half, 2 * row.first_half.size() - 1);
    schemes.push_back({row.name, row.order, row.structure, row.citation,
                       row.form == Form::composition ? alphas_of_composition(weights) : alphas_of_splitting(weights)});
  }
  for (const ForceGradientScheme& row : force_gradient_schemes()) {
    const std::size_t kicks = row.first_half.size() - 1;
    schemes.push_back({row.name, row.order, Structure::drift_then_kick, "with force gradients",
                       alphas_of_splitting(mirrored(row.first_half, 2 * kicks + 1))});
    schemes.back().gradients = mirrored(row.gradients, kicks);
  }
  for (int order = 2; order <= kHighestOrder; order += 2) {
    schemes.push_back({fmt::format("gauss{}", order), order, Structure::any, "Butcher 1964", {0.5L, 0.5L}, true});
  }
  return schemes;
}

}  // namespace

const std::vector<Scheme>& all_schemes() {
  static const std::vector<Scheme> schemes = make_schemes();
  return schemes;
}

const Scheme& scheme_named(std::string_view name) {
  const std::vector<Scheme>& schemes = all_schemes();
  const auto found = std::find_if(schemes.begin(), schemes.end(), [name](const Scheme& s) { return s.name == name; });
  if (found == schemes.end()) throw Error(CONTACT_ERROR_INTERNAL, "there is no scheme {}", name);
  return *found;
}

const Scheme& collocation_scheme(int order) { return scheme_named(fmt::format("gauss{}", order + order % 2)); }

bool Scheme::is_composition() const {
  for (std::size_t i = 0; i < alphas.size(); i += 2) {
    if (i + 1 == alphas.size() || alphas[i] != alphas[i + 1]) return false;
  }
  return true;
}

std::vector<Substep> compose(const Scheme& scheme, const std::vector<bool>& merges) {
  const std::size_t pieces = merges.size();
  if (pieces == 1 && merges[0]) return {{0, 1}};
  const bool of_strang_steps = scheme.is_composition();
  std::vector<Substep> substeps;
  for (std::size_t stage = 0; stage < scheme.alphas.size(); ++stage) {
    for (std::size_t i = 0; i < pieces; ++i) {
      const std::size_t piece = stage % 2 == 0 ? i : pieces - 1 - i;
      const bool merged = stage > 0 && i == 0 && (merges[piece] || (of_strang_steps && stage % 2 == 1));
      if (!merged) substeps.push_back({piece, 0});
      substeps.back().weight += scheme.alphas[stage];
    }
  }
  return substeps;
}

}  // namespace contact
