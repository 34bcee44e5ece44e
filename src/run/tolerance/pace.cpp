#include "run/tolerance/pace.hpp"

#include <algorithm>
#include <cmath>

#include "symbolic/rounding.hpp"

namespace contact {
namespace {

constexpr double kMostShrinking = 0.125;
constexpr double kAimOfRoughness = 0.7;

constexpr double kCrawl = 0x1p-26;      // a step crawls if it is below this fraction of the time scale
constexpr double kCollapsed = 0x1p-36;  // as a fraction of the longest step so far
constexpr double kVanished = 0x1p-72;   // likewise

// A run may crawl for about half a second.
constexpr double kCrawlOperations = 6e8;
constexpr double kOperationsOfControl = 3000;
constexpr double kLeastCrawls = 1000;

// Steps that keep doubling get somewhere, however short they are, so each doubling starts the count again. The steps
// that follow a component as it leaves zero grow in that way.
void count_crawls(bool is_crawling, double size, Pace& pace) {
  if (!is_crawling || size > 2 * pace.crawl_step) {
    pace.crawls = 0;
    pace.crawl_step = is_crawling ? size : 0;
  } else {
    ++pace.crawls;
  }
}

}  // namespace

// No step is accurate across a kink, or for a component that starts from zero as a high power of t. Such a step is
// accepted once it is below the fraction depth_ of the time scale. Even a jump in the force then costs no more than
// about the tolerance.
PaceRule::PaceRule(double order, double tolerance, double operations)
    : exponent_(1 / (order + 1)),
      depth_(std::min(64 * tolerance, 0x1p-30)),
      lenience_(std::max(1.0, 1e-9 / tolerance)),
      most_crawls_(static_cast<std::uint64_t>(
          std::max(kLeastCrawls, kCrawlOperations / ((kParts + 2) * operations + kOperationsOfControl)))) {}

// The error to act on near a removable singularity, such as that of sin(x)/x. Shorter steps would only come nearer to
// it, where the rounding is worse. So the step keeps its size. If it has come too near by chance, it is tried again
// only a little shorter.
double PaceRule::error_near_removable(const Verdict& verdict, double error, bool is_last) const {
  constexpr double kJustTooLarge = 1.01;
  constexpr double kMostNoise = 16;  // the noise grows without bound there, so only this much of it is allowed for
  const bool is_too_near = verdict.excess.bare > (error > 1 ? 1 : kMostNoise) * lenience_ ||
                           (verdict.roughness.ends_on_removable && !is_last);
  return is_too_near ? kJustTooLarge : std::min(error, ErrorMeasure::kAim);
}

bool PaceRule::judge(const Verdict& verdict, double size, double left, bool is_retry, Pace& pace) const {
  // Until a step has been taken, the time scale is the first attempt, or the last one that was plainly too long.
  const bool is_too_long = verdict.has_failed || verdict.excess.firm > 1 || verdict.roughness.firm > 1;
  if (pace.longest == 0 && (!is_retry || is_too_long)) pace.scale = size;
  const bool is_deep = size <= depth_ * pace.scale;
  double error = std::max(verdict.excess.firm, is_deep ? 0 : verdict.excess.at_birth);
  if (verdict.roughness.is_near_removable && pace.longest > 0)
    error = error_near_removable(verdict, error, size == left);
  const double roughness = std::max(verdict.roughness.firm, is_deep ? 0 : verdict.roughness.at_kinks);
  // A step that was cut short, to land on the end or to keep a limit, says little about a longer one.
  const bool was_cut = size < pace.next;
  count_crawls(!was_cut && pace.longest > 0 && size < kCrawl * std::min(pace.scale, left), size, pace);

  double for_error = std::pow(ErrorMeasure::kAim / error, exponent_);
  const double for_roughness = std::sqrt(kAimOfRoughness / roughness);
  if (verdict.has_failed || error > 1 || roughness > 1) {
    pace.next =
        size * (verdict.has_failed ? kMostShrinking : std::max(kMostShrinking, std::min(for_error, for_roughness)));
    return false;
  }

  // A difference that is only rounding does not grow with the step. So it must not hold the steps back, until the true
  // error of the method has shown itself.
  const bool has_shown = for_error <= for_roughness && (pace.ideal > 0 || is_retry);
  if (verdict.excess.is_rounding && !has_shown) for_error = kMostGrowth;

  // If the ideal step is shrinking, as on the way into a close encounter, expect it to shrink by as much again.
  const double ideal = for_error < kMostGrowth ? size * for_error : 0;
  const double trend = ideal > 0 && pace.ideal > 0 && !was_cut ? std::clamp(ideal / pace.ideal, 0.5, 1.0) : 1;
  const double growth = std::min({for_error * trend, for_roughness, is_retry ? 1 : kMostGrowth});
  pace.next = was_cut && growth > 1 ? std::max(pace.next, size * growth) : size * growth;
  if (!was_cut) pace.ideal = ideal;
  if (size > pace.longest) pace.crawls = 0;
  pace.longest = std::max(pace.longest, size);
  pace.scale = std::max(pace.scale, size);
  if (std::isfinite(verdict.energy)) pace.most_energy = std::max(pace.most_energy, verdict.energy);
  return true;
}

bool PaceRule::has_collapsed(const Pace& pace) { return pace.next < kCollapsed * pace.longest; }

bool PaceRule::is_stuck(const Pace& pace, bool has_rejected) const {
  // We prefer to give up on a rejected attempt, since that shows what is in the way.
  if (pace.crawls > (has_rejected ? 1 : 2) * most_crawls_) return true;
  return pace.next < kVanished * pace.longest || !(pace.next >= kNearUnderflow);
}

}  // namespace contact
