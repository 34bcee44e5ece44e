#include "schemes/gadgets.hpp"

#include <cmath>

namespace contact {
namespace {

// The multiples of √|τ| for which G runs.
std::vector<double> scales_of(Gadget gadget) {
  if (gadget == Gadget::basic) return {1};
  if (gadget == Gadget::symmetric) return {std::sqrt(0.5), -std::sqrt(0.5)};
  const double outer = 1 / std::sqrt(2 + std::cbrt(4.0));
  return {outer, -std::cbrt(2.0) * outer, outer};
}

}  // namespace

// For a negative τ, A runs the other way: [−A, B] = −[A, B].
Jet commutator(Gadget gadget, const Flow& a, const Flow& b, Expr tau) {
  const Expr for_b = sqrt(abs(tau));
  const Expr for_a = select(tau, for_b, -for_b);
  Jet image = coordinates(tau.graph());
  for (const double scale : scales_of(gadget)) {
    for (const double sign : {1, -1}) {
      image = followed_by(followed_by(image, a(sign * scale * for_a)), b(sign * scale * for_b));
    }
  }
  return image;
}

// With J nodes on either side, δ apart:   f'(0) = Σ_j (−1)^(j+1) J!²/(jδ (J − j)! (J + j)!) · (f(jδ) − f(−jδ)).
std::vector<Conjugation> conjugations(std::size_t degree, double reach) {
  const std::size_t nodes = (degree + 1) / 2;
  std::vector<Conjugation> terms;
  double ratio = -1;
  for (std::size_t j = 1; j <= nodes; ++j) {
    ratio *= -static_cast<double>(nodes - j + 1) / static_cast<double>(nodes + j);
    const double shift = reach * static_cast<double>(j) / static_cast<double>(nodes);
    terms.push_back({-shift, ratio / shift});
    terms.push_back({shift, -ratio / shift});
  }
  return terms;
}

}  // namespace contact
