#include "run/formulas/feature_watch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "symbolic/print.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

// A base that has a double zero anywhere among five even samples makes some bend of log|b| at least 2·log(4/3) = 0.58.
constexpr double kMaxLogBend = 0.4;
constexpr double kMaxPeakBend = 8;  // so a Gaussian has a sample where it is at least 1/e of its height
constexpr double kMaxTurn = 2;
constexpr double kUnresolved = 16;  // the roughness that is reported where the bend is infinite
constexpr double kLostInRounding = 1024;
constexpr double kFewDigits = 1e-6;

constexpr std::size_t kArgumentRows = 3;
constexpr std::size_t kDetailRows = 3;

// The values of one expression at the samples.
struct Series {
  const double* values;
  const double* places;
  std::size_t count;

  double operator[](std::size_t k) const { return values[k]; }

  // The largest second difference of g(value), where change(a, b) gives g(b) − g(a). A NaN is ignored.
  template <class Change>
  double bend(Change change) const {
    double most = 0;
    double slope = change(values[0], values[1]) / (places[1] - places[0]);
    for (std::size_t k = 2; k < count; ++k) {
      const double next = change(values[k - 1], values[k]) / (places[k] - places[k - 1]);
      most = std::max(most, std::abs(next - slope) * (places[k] - places[k - 2]) / 2);
      slope = next;
    }
    return most;
  }

  double bend() const {
    return bend([](double a, double b) { return b - a; });
  }

  // The largest change between two neighbours that `counts` accepts.
  template <class Counts>
  double stride(Counts counts) const {
    double most = 0;
    for (std::size_t k = 1; k < count; ++k) {
      if (counts(values[k - 1], values[k])) most = std::max(most, std::abs(values[k] - values[k - 1]));
    }
    return most;
  }

  bool is_finite() const {
    return std::all_of(values, values + count, [](double value) { return std::isfinite(value); });
  }

  // The indices of the samples with the smallest and the largest magnitude.
  std::pair<std::size_t, std::size_t> extremes() const {
    const auto [least, most] =
        std::minmax_element(values, values + count, [](double a, double b) { return std::abs(a) < std::abs(b); });
    return {least - values, most - values};
  }
};

double squared(double value) { return value * value; }
bool has_zero_between(double a, double b) { return (a < 0) != (b < 0) || (a == 0) != (b == 0); }

// The k-th power of a sine has peaks of width 1/√k.
double roughness_of_wave(const Series& a, double raised_to) {
  return squared(a.stride([](double, double) { return true; }) / kMaxTurn) * std::max(1.0, raised_to / 8);
}

double roughness_of_ridge(const Series& a, double raised_to) {
  const double bend = a.bend([](double from, double to) { return std::log(std::hypot(1, to) / std::hypot(1, from)); });
  return std::max(bend / std::min(kMaxLogBend, kMaxPeakBend / raised_to),
                  std::min(squared(a.stride(has_zero_between) / kMaxTurn), kUnresolved));
}

double roughness_of_peak(const Series& a, double raised_to) {
  const bool is_felt = *std::max_element(a.values, a.values + a.count) > kUnderflow;
  return std::max(roughness_of_ridge(a, raised_to), is_felt ? a.bend() * raised_to / kMaxPeakBend : 0);
}

double roughness_of_power(const Series& b, double exponent, double raised_to) {
  if (exponent >= 0 && is_whole(exponent)) return 0;
  if (b.stride(has_zero_between) > 0) return kUnresolved;
  const double bend = b.bend([](double from, double to) { return std::log(to / from); });
  return bend / std::min(kMaxLogBend, kMaxPeakBend / std::abs(exponent * raised_to));
}

// A power whose base comes near zero, with the product that it is a factor of.
struct Power {
  Series base;
  double exponent;
  Series product;
  Series base_error;
  Series product_error;

  bool is_base_lost(std::size_t k, double roundings = kLostInRounding) const {
    return std::abs(base[k]) <= roundings * base_error[k] + kNearUnderflow;
  }

  // Whether the product has lost its digits by cancellation, as (1 − cos(x))/x² does very near 0. Its rounding error
  // then grows toward the zero of the base, which is not so for a product that merely vanishes there.
  bool has_cancelled(double relative_error = kFewDigits) const {
    const auto [nearest, farthest] = base.extremes();
    return exponent < 0 && product_error[farthest] > relative_error * std::abs(product[farthest]) &&
           !(product_error[nearest] <= product_error[farthest]);
  }

  // Whether the singularity is removable, as in sin(x)/x: the base passes straight through zero, and the product stays
  // smooth. Closing in on such a zero would only lose digits.
  bool is_removable() const {
    return exponent < 0 && 64 * base.bend() <= std::abs(base[base.count - 1] - base[0]) && product.is_finite() &&
           16 * product.bend() <= std::abs(product[product.extremes().second]);
  }

  // Whether the product grows by this factor as its base shrinks.
  bool has_pole(double growth) const {
    const auto [nearest, farthest] = base.extremes();
    return exponent < 0 && !(std::abs(product[nearest]) <= growth * std::abs(product[farthest]));
  }
};

// Collects the samples of function i, which is a power, from the outputs of the two tapes.
Power power_of(const std::vector<double>& arguments, const std::vector<double>& details, std::size_t i,
               const double* places, std::size_t count) {
  constexpr std::size_t kRow = FeatureWatch::kMaxSamples;
  const double* argument = &arguments[kArgumentRows * i * kRow];
  const auto detail = [&](std::size_t row) { return Series{&details[(kDetailRows * i + row) * kRow], places, count}; };
  return {{argument, places, count}, argument[kRow], detail(0), detail(1), detail(2)};
}

void judge_power(const Power& power, double own, Roughness& roughness) {
  if (power.has_cancelled()) {
    roughness.is_lost = true;
  } else if (power.is_removable()) {
    const double last = power.base[power.base.count - 1];
    roughness.is_near_removable = true;
    roughness.ends_on_removable |= 4 * std::abs(last) < std::abs(last - power.base[power.base.count - 2]);
  } else if (power.has_pole(1.001)) {
    roughness.firm = std::max(roughness.firm, own);
    roughness.is_lost = roughness.is_lost || power.is_base_lost(0);
  } else if (!power.is_base_lost(power.base.extremes().second)) {
    roughness.at_kinks = std::max(roughness.at_kinks, own);
  }
}

// Classifies how the base vanishes between two samples, if it does.
std::optional<VanishingBase::Kind> kind_of_vanishing(const Power& power, double share) {
  using Kind = VanishingBase::Kind;
  if ((power.exponent >= 0 && is_whole(power.exponent)) || std::isinf(power.base[1])) return std::nullopt;
  if (power.has_cancelled(squared(kFewDigits))) return Kind::cancelling;
  if (power.is_base_lost(1, squared(kLostInRounding))) {
    const bool is_jump = power.base[0] != power.base[1] && !power.has_pole(1 + kFewDigits);
    return power.exponent < 0 && !is_jump ? Kind::pole : Kind::kink;
  }
  if (!(std::abs(1 - power.base[1] / power.base[0]) >= share)) return std::nullopt;
  if (!power.has_pole(1 + share / 1024)) return Kind::kink;
  return std::abs(power.base[1]) < std::abs(power.base[0]) ? std::optional(Kind::pole) : std::nullopt;
}

}  // namespace

FeatureWatch::FeatureWatch(std::shared_ptr<const Features> features)
    : features_(std::move(features)), scope_(features_->scope_) {
  std::size_t most = 0;
  for (const Features::Group& group : features_->groups_) {
    evaluators_.push_back({ScalarEvaluator<double>(group.arguments.tape), ScalarEvaluator<double>(group.details.tape)});
    most = std::max(most, group.functions.size());
  }
  arguments_.resize(most * kArgumentRows * kMaxSamples);
  details_.resize(most * kDetailRows * kMaxSamples);
}

Roughness FeatureWatch::look(const Point* points, const double* places, std::size_t count,
                             const ParameterValues& parameters) {
  Roughness roughness;
  if (empty()) return roughness;
  scope_.load(parameters, 0);
  points_ = points;
  places_ = places;
  count_ = count;
  for (std::size_t group = 0; group < evaluators_.size(); ++group) {
    for_each_term(features_->groups_[group].nest, [&](const Term& term) { judge(group, term, roughness); });
  }
  return roughness;
}

void FeatureWatch::sample(const BoundTape& bound, ScalarEvaluator<double>& evaluator, const Term& term,
                          std::vector<double>& rows) {
  for (std::size_t k = 0; k < count_; ++k) {
    scope_.run(bound, evaluator, points_[k], term);
    for (std::size_t i = 0; i < bound.tape.outputs.size(); ++i) rows[i * kMaxSamples + k] = *evaluator.output(i);
  }
}

void FeatureWatch::judge(std::size_t group, const Term& term, Roughness& roughness) {
  using Kind = Features::Kind;
  const Features::Group& of = features_->groups_[group];
  const auto row = [this](const std::vector<double>& rows, std::size_t i) {
    return Series{&rows[i * kMaxSamples], places_, count_};
  };
  sample(of.arguments, evaluators_[group].arguments, term, arguments_);
  bool has_details = false;
  for (std::size_t i = 0; i < of.functions.size(); ++i) {
    const Series a = row(arguments_, kArgumentRows * i);
    const double exponent = row(arguments_, kArgumentRows * i + 1)[0];
    const double raised_to = row(arguments_, kArgumentRows * i + 2)[0];
    if (!a.is_finite()) continue;
    double own = 0;
    switch (of.functions[i].kind) {
      case Kind::wave: own = roughness_of_wave(a, raised_to); break;
      case Kind::ridge: own = roughness_of_ridge(a, raised_to); break;
      case Kind::peak: own = roughness_of_peak(a, raised_to); break;
      case Kind::power: own = roughness_of_power(a, exponent, raised_to); break;
      default: break;
    }
    // A power that is nearly too rough would already shorten the next step, so it gets the closer look too.
    if (of.functions[i].kind != Kind::power || own < 0.25) {
      roughness.firm = std::max(roughness.firm, own);
      continue;
    }

    if (!std::exchange(has_details, true)) sample(of.details, evaluators_[group].details, term, details_);
    judge_power(power_of(arguments_, details_, i, places_, count_), own, roughness);
  }
}

std::optional<VanishingBase> FeatureWatch::vanishing(Point earlier, Point now, double share,
                                                     const ParameterValues& parameters) {
  scope_.load(parameters, 0);
  const std::array points{earlier, now};
  points_ = points.data();
  count_ = points.size();
  std::optional<VanishingBase> found;
  for (std::size_t group = 0; group < evaluators_.size(); ++group) {
    const Features::Group& of = features_->groups_[group];
    for_each_term(of.nest, [&](const Term& term) {
      sample(of.arguments, evaluators_[group].arguments, term, arguments_);
      sample(of.details, evaluators_[group].details, term, details_);
      for (std::size_t i = 0; i < of.functions.size(); ++i) {
        if (of.functions[i].kind != Features::Kind::power) continue;
        const auto kind = kind_of_vanishing(power_of(arguments_, details_, i, places_, count_), share);
        if (!kind || (found && found->kind >= *kind)) continue;
        found = {*kind, features_->scope_.has_loops() ? "" : to_text(of.functions[i].argument)};
      }
    });
  }
  points_ = nullptr;
  return found;
}

}  // namespace contact
