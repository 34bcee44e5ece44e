#include "run/watch/zero_search.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr int kMaxUndefined = 3;
constexpr int kMaxHalvings = 60;
constexpr int kHalvingsBetweenNoises = 4;
constexpr std::size_t kMaxSurveys = 4'000'000;
constexpr double kPoleFactor = 64;

// Locates the change of sign between a and b, by false position with the Illinois rule. It bisects when that converges
// too slowly. Returns a point on the zero, or just past it.
Probe zero_between(Probe a, Probe b, Curve& curve) {
  const double resolution = 2 * kEpsilon * std::abs(b.tau);
  double weight_a = a.value;
  double weight_b = b.value;
  double earlier_width = 0;
  int last_moved = 0;
  int undefined = 0;
  for (int round = 0; std::abs(b.tau - a.tau) > 2 * resolution && undefined < kMaxUndefined; ++round) {
    const double width = std::abs(b.tau - a.tau);
    double share = weight_a / (weight_a - weight_b);
    if (round % 4 == 0) earlier_width = width;
    if (round % 4 == 3 && width > earlier_width / 2) share = 0.5;
    if (undefined > 0) share = 0.5 + 0.1 * undefined;
    share = std::fmin(std::fmax(share, resolution / width), 1 - resolution / width);

    const Probe next = curve.at(a.tau + share * (b.tau - a.tau));
    if (next.value == 0) return next;
    if (!std::isfinite(next.value)) {
      ++undefined;
    } else if ((next.value < 0) == (a.value < 0)) {
      a = next;
      weight_a = next.value;
      if (last_moved < 0) weight_b /= 2;
      last_moved = -1;
    } else {
      b = next;
      weight_b = next.value;
      if (last_moved > 0) weight_a /= 2;
      last_moved = 1;
    }
  }
  return b;
}

bool has_value(const Probe& probe) { return std::isfinite(probe.value); }

// A stretch in which the formula is smooth, with the polynomial that fits it there.
struct SmoothStretch {
  const Profile& profile;
  double from;
  double width;
};

// The same with fewer side steps. The secant method starts at the zero of the polynomial, and aims just past the zero
// of the formula. If it does not settle quickly, it has at least brought a and b closer.
Probe zero_near_root(Probe a, Probe b, Curve& curve, const SmoothStretch& stretch) {
  constexpr int kMostRounds = 6;
  const Profile::Root root = stretch.profile.root();
  const double sign_past = a.value < 0 ? 1 : -1;
  double tau = stretch.from + root.place * stretch.width;
  double slope = root.slope / stretch.width;
  double grain = 0;
  Probe last{};
  for (int round = 0; round < kMostRounds && std::min(a.tau, b.tau) < tau && tau < std::max(a.tau, b.tau); ++round) {
    const Probe next = curve.at(tau);
    if (!has_value(next)) break;
    if (round == 0) grain = curve.grain_at(tau);
    const double aim = std::max(grain, kEpsilon * std::abs(slope * tau));
    const double past = sign_past * next.value;
    if (past >= 0 && past <= 2 * aim) return next;
    (past > 0 ? b : a) = next;
    if (round > 0 && std::abs(next.value - last.value) > 1024 * aim)
      slope = (next.value - last.value) / (tau - last.tau);
    last = next;
    tau += (sign_past * aim - next.value) / slope;
  }
  return zero_between(a, b, curve);
}

// Collects the zeros. It is given points in time order, and the formula has at most one zero between two of them. Where
// the formula is within its rounding of zero, its sign means nothing. So a series of such points counts as one zero at
// most.
class Follower {
 public:
  Follower(Curve& curve, const ZeroQuery& query) : curve_(curve), query_(query) {}

  // Sets the typical size of the formula in this step. At a change of sign, a far smaller value means a zero, and a far
  // larger one means a pole.
  void set_typical(double size) { typical_ = size; }

  // Limits a size to a small fraction of the typical one.
  double at_most_small(double size) const { return std::min(size, 0x1p-20 * typical_); }

  bool is_done() const { return query_.wants_first_only && !zeros_.crossings.empty(); }

  // `smooth` is the stretch since the point before, or null if the formula may have a pole or a jump there.
  void visit(const Probe& next, double rounding, const SmoothStretch* smooth) {
    if (!has_begun_) begin(next, rounding);
    is_smooth_ = is_smooth_ && smooth != nullptr;
    if (has_value(next) && std::abs(next.value) <= std::max(rounding, to_leave_)) {
      // The rounding is only an estimate, which varies. So the formula has left a zero only when it is well beyond it.
      to_leave_ = std::max(to_leave_, at_most_small(16 * rounding));
      if (!nearest_ || std::abs(next.value) < std::abs(nearest_->value)) nearest_ = next;
      return;
    }
    if (has_value(next)) leave_zero(next, smooth);
    anchor_ = has_value(next) ? std::optional(next) : std::nullopt;
    nearest_.reset();
    to_leave_ = 0;
    is_at_start_ = false;
    is_smooth_ = true;
  }

  // If the formula touches zero at the very end, that is left to the next step, which sees where the formula goes next.
  Zeros finish(bool is_at_end) {
    const Probe& to = query_.to;
    zeros_.stays_at_logged = is_at_start_ && query_.is_logged;
    if (is_at_end && nearest_ && anchor_ && (to.value == 0 || (to.value < 0) != (anchor_->value < 0)))
      cross(to, nullptr);
    return std::move(zeros_);
  }

 private:
  // Decides whether the step starts on a zero. A logged zero no longer counts if a change of a parameter has taken the
  // formula far from it.
  void begin(const Probe& next, double rounding) {
    const Probe& from = query_.from;
    has_begun_ = true;
    const bool is_far = std::abs(from.value) > std::max(0x1p-16 * std::abs(next.value - from.value), 0x1p20 * rounding);
    is_at_start_ = (query_.is_logged && !is_far) || from.value == 0;
    if (!is_at_start_ && has_value(from)) anchor_ = from;
    if (is_at_start_ || std::abs(from.value) <= rounding) nearest_ = from;
  }

  void leave_zero(const Probe& next, const SmoothStretch* smooth) {
    if (is_at_start_) {
      if (!query_.is_logged && std::abs(next.value) > kNearUnderflow && is_wanted(next.value > 0))
        add(0, next.tau, next.value > 0);
    } else if (anchor_ && (anchor_->value < 0) != (next.value < 0)) {
      cross(next, smooth);
    } else if (anchor_ && nearest_ && !query_.was_negative && is_touch(next)) {
      add(nearest_->tau, next.tau - anchor_->tau, next.value < 0);
    }
  }

  bool is_touch(const Probe& next) const {
    const double beside = std::min(std::abs(anchor_->value), std::abs(next.value));
    return beside > kNearUnderflow && std::abs(nearest_->value) <= std::min(beside / 2, typical_);
  }

  void cross(const Probe& next, const SmoothStretch* smooth) {
    const bool was_negative = anchor_->value < 0;
    if (!is_wanted(was_negative) || (next.value == 0 && std::abs(anchor_->value) < kNearUnderflow)) return;
    Probe zero = next;
    if (next.value != 0 && nearest_ && nearest_->value == 0) {
      zero = *nearest_;
    } else if (next.value != 0) {
      const bool has_root = smooth != nullptr && anchor_->tau == smooth->from;
      zero = has_root ? zero_near_root(*anchor_, next, curve_, *smooth) : zero_between(*anchor_, next, curve_);
    }
    // At a pole of p, a formula such as atan(p) changes sign by a jump. So there a zero must be far below the typical
    // size.
    const double most = anchor_->poles == next.poles ? kPoleFactor * typical_ : typical_ / kPoleFactor;
    if (is_smooth_ || std::abs(zero.value) <= most) add(zero.tau, next.tau - anchor_->tau, was_negative);
  }

  bool is_wanted(bool was_negative) const { return query_.was_negative.value_or(was_negative) == was_negative; }

  void add(double tau, double width, bool was_negative) {
    if (!is_done()) zeros_.crossings.push_back({tau, std::abs(width), was_negative});
  }

  Curve& curve_;
  const ZeroQuery& query_;
  double typical_ = 0;
  double to_leave_ = 0;  // the size beyond which the formula has left the zero that it is at
  Zeros zeros_;
  bool has_begun_ = false;
  bool is_at_start_ = false;      // the formula has not yet left a zero at the start of the step
  bool is_smooth_ = true;         // there has been no pole and no jump since the anchor
  std::optional<Probe> anchor_;   // the last point with a clear sign
  std::optional<Probe> nearest_;  // the point nearest to zero since then
};

// Cuts the step into stretches with one zero at most, and hands their ends to a Follower.
class Halving {
 public:
  Halving(Curve& curve, const ZeroQuery& query) : curve_(curve), query_(query), follower_(curve, query) {}

  Zeros run() {
    if (!is_settled_by_sketch()) search(query_.from, query_.to, 0, 0);
    return follower_.finish(!has_ended_early_);
  }

 private:
  bool is_settled_by_sketch() {
    Survey survey{};
    survey.front() = query_.from;
    survey.back() = query_.to;
    const std::optional<double> error = curve_.sketch(survey);
    if (!error || !std::isfinite(*error) || !std::all_of(survey.begin(), survey.end(), has_value)) return false;
    const Profile profile(survey);
    const double doubt = *error + profile.variation() / 256;
    if (!profile.keeps_clear(doubt) && !profile.has_one_zero_at_most(0, doubt)) return false;
    const SmoothStretch smooth{profile, 0, query_.to.tau};
    follower_.set_typical(median_size(survey));
    follower_.visit(query_.to, 0, &smooth);
    return true;
  }

  // Surveys the stretch between two points. Returns false if a narrow feature may lie between the points of the survey.
  bool take(Survey& survey, const Probe& from, const Probe& to) {
    if (++surveys_ > kMaxSurveys) {
      throw Error(CONTACT_ERROR_LIMIT,
                  "the formula of an event turns about a million times within one step of {}; use a smaller h",
                  query_.to.tau);
    }
    for (std::size_t i = 0; i < survey.size(); ++i) survey[i].tau = from.tau + kSurveyPlaces[i] * (to.tau - from.tau);
    survey.front() = from;
    survey.back() = to;
    return curve_.fill(survey);
  }

  static double median_size(const Survey& survey) {
    std::array<double, kSurveyPlaces.size()> sizes{};
    auto* last = sizes.data();
    for (const Probe& probe : survey) {
      if (has_value(probe)) *last++ = std::abs(probe.value);
    }
    auto* middle = sizes.data() + (last - sizes.data()) / 2;
    std::nth_element(sizes.data(), middle, last);
    return *middle;
  }

  // A generous bound on the rounding error of the formula near τ. Over a tiny part of the stretch, any smooth formula
  // is a parabola. So whatever a survey of that part shows beyond degree 2 is noise.
  double rounding_near(double tau, double width) {
    const double length = std::abs(query_.to.tau);
    const double part = std::max(std::min(std::abs(width) / 1024, 0x1p-36 * length), 64 * kEpsilon * std::abs(tau));
    const double from = std::copysign(std::max(std::abs(tau) - part, 0.0), width);
    Survey survey;
    take(survey, curve_.at(from), curve_.at(from + std::copysign(part, width)));
    const bool has_values = std::all_of(survey.begin(), survey.end(), has_value);
    const double noise = curve_.rounding_at(tau) + (has_values ? Profile(survey).variation(3) : 0);
    return std::isfinite(noise) ? 4 * noise : 0;
  }

  // Searches one stretch, and halves it if need be. `rounding` is the rounding error that was measured somewhere
  // nearby. The formula may be far larger there than here, so the error is measured again whenever it would decide the
  // outcome.
  void search(const Probe& from, const Probe& to, int halvings, double rounding) {
    const double width = to.tau - from.tau;
    has_ended_early_ =
        has_ended_early_ || follower_.is_done() || std::abs(from.tau) > query_.reach + std::abs(width) / 1024;
    if (has_ended_early_) return;

    Survey survey;
    const bool is_resolved = take(survey, from, to);
    if (halvings == 0) follower_.set_typical(median_size(survey));
    const Probe& least = *std::min_element(survey.begin(), survey.end(), [](const Probe& a, const Probe& b) {
      return has_value(a) && !(std::abs(b.value) <= std::abs(a.value));
    });
    const bool has_values = std::all_of(survey.begin(), survey.end(), has_value);
    const std::optional<Profile> profile = has_values ? std::optional(Profile(survey)) : std::nullopt;
    const bool decides = std::abs(least.value) <= rounding || (profile && profile->variation() <= 2 * rounding);
    if (halvings % kHalvingsBetweenNoises == kHalvingsBetweenNoises - 1 || (decides && rounding > 0)) {
      rounding = rounding_near(least.tau, width);
    }

    if (profile && is_resolved && from.poles == to.poles &&
        (profile->keeps_clear(rounding) || profile->has_one_zero_at_most(rounding, 0))) {
      const SmoothStretch smooth{*profile, from.tau, width};
      return follower_.visit(to, rounding, &smooth);
    }
    const bool is_noise = profile && is_resolved && profile->variation() <= 2 * rounding;
    const bool is_shortest = halvings == kMaxHalvings || std::abs(width) <= 64 * kEpsilon * std::abs(to.tau);
    if (!is_noise && !is_shortest && has_value(least)) {
      const Probe& middle = survey[survey.size() / 2];
      search(from, middle, halvings + 1, rounding);
      search(middle, to, halvings + 1, rounding);
      return;
    }
    // The tip of a formula such as |x| may lie between the points of even the shortest stretch.
    if (is_shortest && profile) rounding = std::max(rounding, follower_.at_most_small(profile->variation()));
    for (std::size_t i = 1; i < survey.size(); ++i) follower_.visit(survey[i], rounding, nullptr);
  }

  Curve& curve_;
  const ZeroQuery& query_;
  Follower follower_;
  std::size_t surveys_ = 0;
  bool has_ended_early_ = false;
};

}  // namespace

Zeros find_zeros(Curve& curve, const ZeroQuery& query) { return Halving(curve, query).run(); }

}  // namespace contact
