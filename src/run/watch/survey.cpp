#include "run/watch/survey.hpp"

#include <cmath>
#include <numeric>

namespace contact {

// Finds the polynomial on [−1, 1] by Newton's divided differences. Horner's rule with x·T_k = (T_(k−1) + T_(k+1))/2
// then turns it into a sum of Chebyshev polynomials T_k.
Profile::Profile(const Survey& survey) {
  constexpr std::size_t kCount = kSurveyPlaces.size();
  std::array<double, kCount> differences{};
  for (std::size_t i = 0; i < kCount; ++i) differences[i] = survey[i].value;
  for (std::size_t degree = 1; degree < kCount; ++degree) {
    for (std::size_t i = kCount - 1; i >= degree; --i) {
      differences[i] = (differences[i] - differences[i - 1]) / (2 * (kSurveyPlaces[i] - kSurveyPlaces[i - degree]));
    }
  }
  std::array<double, kCount + 1> coefficients{};
  for (std::size_t i = kCount; i-- > 0;) {
    std::array<double, kCount + 1> next{differences[i]};
    for (std::size_t k = 0; k < kCount; ++k) {
      next[k] -= (2 * kSurveyPlaces[i] - 1) * coefficients[k];
      next[k + 1] += coefficients[k] / 2;
      next[k == 0 ? 1 : k - 1] += coefficients[k] / 2;
    }
    coefficients = next;
  }
  for (std::size_t k = 0; k < kCount; ++k) sizes_[k] = std::abs(coefficients[k]);
}

double Profile::variation(std::size_t degree) const {
  return std::accumulate(&sizes_[degree], sizes_.data() + sizes_.size(), 0.0);
}

bool Profile::fits() const { return 32 * variation(4) <= variation() && 256 * variation(5) <= variation(); }

// If the polynomial fits badly, the formula still counts as clear of zero when its mean is far larger than its
// variation.
bool Profile::keeps_clear(double margin) const {
  return sizes_[0] > margin + (fits() ? variation() + 8 * variation(5) : 128 * variation());
}

// The slope of T_k is at most k². So the polynomial is monotone if its linear term outweighs those bounds on the
// others.
bool Profile::is_monotone() const {
  double others = 128 * variation(5);
  for (std::size_t k = 2; k < sizes_.size(); ++k) others += static_cast<double>(k * k) * sizes_[k];
  return fits() && sizes_[1] > others;
}

}  // namespace contact
