#include "run/switches/sighting.hpp"

#include <algorithm>
#include <cmath>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr std::size_t kLast = Gauge::kMaxPoints - 1;
constexpr double kCrossed = 16;  // the roughness of a step that crosses a switch

// A table has two continuous derivatives. So a step may reach beyond a knot by this share of its way between two
// samples, at a cost of the third power of that.
constexpr double kBeyondKnot = 0x1p-17;

}  // namespace

// A parabola with the second difference D through the values a and b stays positive between them if D < 2(√a + √b)². We
// allow half of that. A function that grows exponentially fails this test and yet has no zero. Among five points, its
// logarithm is straight.
double roughness_of_dip(const double* values, std::size_t count, double rounding) {
  constexpr double kMostLogBend = 0.4;
  const auto bend_at = [&](std::size_t k) {
    k = std::clamp<std::size_t>(k, 1, count - 2);
    return values[k - 1] - 2 * values[k] + values[k + 1];
  };
  double most = 0;
  for (std::size_t k = 0; k + 1 < count; ++k) {
    const std::size_t first = std::min(k, std::max<std::size_t>(count, 4) - 3);
    const double left = bend_at(std::max<std::size_t>(first, 1));
    const double right = bend_at(std::max<std::size_t>(first, 1) + 1);
    const double bend = std::max(left, right) + std::abs(left - right) / 2 - 4 * rounding;
    if (bend > 0)
      most = std::max(most, bend / (values[k] + values[k + 1] + 2 * std::sqrt(values[k]) * std::sqrt(values[k + 1])));
  }
  if (most < 0.25 || count < Gauge::kMaxPoints) return most;
  double log_bend = 0;
  for (std::size_t k = 1; k + 1 < count; ++k) {
    const double own = std::abs(std::log(values[k + 1] / values[k] * (values[k - 1] / values[k])));
    log_bend = std::isnan(own) ? HUGE_VAL : std::max(log_bend, own);
  }
  return std::min({most, log_bend / kMostLogBend, kCrossed});
}

Sighting Lookout::look(const Point* points, bool only_in_time, const double* sizes) {
  found_ = {};
  points_ = points;
  sizes_ = sizes;
  gauge_->for_each(points, Gauge::kMaxPoints, [&](Switch of, const Gauge::Values& a) {
    const auto is_finite = [](double value) { return std::isfinite(value); };
    if ((only_in_time && of.argument().is_of_state()) || !std::all_of(a.begin(), a.end(), is_finite)) return;
    if (const Spline* table = of.argument().table) {
      const double rounding = std::copysign(8 * kEpsilon * a[0], a[1] - a[0]);
      const std::size_t interval = table->interval_of(a[0] + kBeyondKnot * (a[1] - a[0]) + rounding);
      of.level = table->knots()[interval];
      judge(of, 1, a);
      of.level = table->knots()[interval + 1];
      judge(of, -1, a);
    } else if (const auto* off = std::find_if(a.begin(), a.end(), [](double g) { return g != 0; }); off != a.end()) {
      judge(of, side_of(*off), a);
    }
  });
  return found_;
}

void Lookout::judge(const Switch& of, double side, const Gauge::Values& arguments) {
  Gauge::Values distances{};
  for (std::size_t k = 0; k <= kLast; ++k) distances[k] = side * (arguments[k] - of.level);
  const auto dip = [&](double noise) {
    Gauge::Values clear = distances;
    for (double& distance : clear) distance = std::max(distance, 0.0);
    return roughness_of_dip(clear.data(), clear.size(), noise);
  };
  if (*std::min_element(distances.begin(), distances.end()) >= 0 && dip(0) < 0.25) return;

  const double noise = noise_of(of, distances);
  for (std::size_t k = 1; k <= kLast; ++k) {
    const double way = distances[k - 1] - distances[k];
    if (distances[k] >= -noise - (of.is_inner_knot() ? kBeyondKnot * way : 0)) continue;
    const Transit crossing{of, side, k - 1, way > 0 ? std::max(distances[k - 1], 0.0) / way : 0};
    const auto place = [](const Transit& c) { return std::pair(c.sample, c.share); };
    if (!found_.first || place(crossing) < place(*found_.first)) found_.first = crossing;
    found_.roughness = kCrossed;
    return;
  }
  found_.roughness = std::max(found_.roughness, dip(noise));
}

double Lookout::noise_of(const Switch& of, const Gauge::Values& distances) {
  const auto is_nearer = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const auto [nearest, farthest] = std::minmax_element(distances.begin(), distances.end(), is_nearer);
  gauge_->measure(of, points_[nearest - distances.begin()], slopes_);
  double noise = 4 * (slopes_.rounding + kEpsilon * std::abs(*farthest));
  for (const auto& [place, slope] : slopes_.by_state) {
    double own = 0;
    for (std::size_t k = 0; k <= kLast; ++k) own = std::max(own, std::abs(points_[k].record[place]));
    if (sizes_ != nullptr && sizes_[place] > 2 * own) noise += std::abs(slope) * sizes_[place];
  }
  return noise;
}

}  // namespace contact
