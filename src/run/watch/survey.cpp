#include "run/watch/survey.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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
  std::copy_n(coefficients.begin(), kCount, coefficients_.begin());
  for (std::size_t k = 0; k < kCount; ++k) sizes_[k] = std::abs(coefficients[k]);
}

// By Clenshaw's recurrence.
double Profile::value_at(double place) const {
  const double x = 2 * place - 1;
  double later = 0;
  double now = 0;
  for (std::size_t k = coefficients_.size() - 1; k > 0; --k)
    later = std::exchange(now, (coefficients_[k] - later) + 2 * x * now);
  return (coefficients_[0] - later) + x * now;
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
bool Profile::is_monotone(double least_slope) const {
  double others = least_slope + 128 * variation(5);
  for (std::size_t k = 2; k < sizes_.size(); ++k) others += static_cast<double>(k * k) * sizes_[k];
  return fits() && sizes_[1] > others;
}

// The stretch is cut into short pieces, on which the polynomial is nearly straight. Those that come near zero must be
// neighbours, and must all rise or all fall. The second derivative of T_k is at most k²(k² − 1)/3.
bool Profile::has_one_zero_at_most(double margin, double doubt) const {
  if (is_monotone(4 * doubt)) return true;
  if (!fits()) return false;
  constexpr std::size_t kPieces = 32;
  constexpr double kWidth = 2.0 / kPieces;
  double bend = 0;
  for (std::size_t k = 2; k < sizes_.size(); ++k) bend += static_cast<double>(k * k * (k * k - 1)) / 3 * sizes_[k];
  const double near = margin + doubt + 8 * variation(5) + bend * kWidth * kWidth / 8;
  const double steep = (4 * doubt + 128 * variation(5) + bend * kWidth / 2) * kWidth;

  std::array<double, kPieces + 1> values{};
  for (std::size_t i = 0; i <= kPieces; ++i) values[i] = value_at(static_cast<double>(i) / kPieces);
  double last_rise = 0;
  std::size_t after_last = 0;
  for (std::size_t i = 0; i < kPieces; ++i) {
    if (std::min(values[i], values[i + 1]) > near || std::max(values[i], values[i + 1]) < -near) continue;
    const double rise = values[i + 1] - values[i];
    if (!(std::abs(rise) > steep) || (after_last > 0 && (i != after_last || (rise > 0) != (last_rise > 0))))
      return false;
    last_rise = rise;
    after_last = i + 1;
  }
  return true;
}

// Bisection comes near the zero, and the secant method does the rest.
Profile::Root Profile::root() const {
  double a = 0;
  double b = 1;
  double at_a = value_at(a);
  double at_b = value_at(b);
  for (int round = 0; round < 5; ++round) {
    const double middle = (a + b) / 2;
    const double value = value_at(middle);
    if ((value < 0) == (at_a < 0)) {
      a = middle;
      at_a = value;
    } else {
      b = middle;
      at_b = value;
    }
  }
  Root root{};
  for (int round = 0; round < 6 && std::abs(b - a) > 0x1p-30 && at_a != at_b; ++round) {
    root.slope = (at_b - at_a) / (b - a);
    root.place = b - at_b / root.slope;
    a = std::exchange(b, root.place);
    at_a = std::exchange(at_b, value_at(b));
  }
  return root;
}

}  // namespace contact
