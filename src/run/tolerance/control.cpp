#include "run/tolerance/control.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "plan/choose/cost.hpp"
#include "run/tolerance/first_step.hpp"
#include "run/watch/events.hpp"

namespace contact {

StepControl::StepControl(const std::shared_ptr<const Method>& method, const ParameterValues& parameters)
    : method_(method),
      parameters_(&parameters),
      attempt_(method, parameters),
      rule_(method->order(), *method->tolerance(), operations_of(method->plan())),
      switches_(SwitchWatch::of(method, parameters)),
      sizes_(attempt_.measure().sizes()),
      floors_(sizes_) {}

void StepControl::forget_parameters() {
  attempt_.forget_parameters();
  if (switches_) switches_->forget_parameters();
  has_parameters_ = false;
}

Cruise* StepControl::cruise(const Events* events, const Sensitivity* tracked) {
  if (!has_looked_for_cruise_)
    cruise_ = Cruise::of(*method_, false, events, tracked != nullptr ? &tracked->variations() : nullptr);
  has_looked_for_cruise_ = true;
  if (!cruise_) return nullptr;
  if (!std::exchange(has_parameters_, true)) cruise_->set_parameters(0, parameters_->shared);
  return &*cruise_;
}

ChosenStep StepControl::choose(const double* record, const Clock& clock, Pace pace, double t_end, double limit) {
  if (Cruise* kernel = cruise(nullptr, nullptr)) {
    std::size_t steps = 1;
    kernel->launch(0, record, clock, pace, {t_end, limit, steps, std::nullopt});
    kernel->run();
    // With a single step, landing passes over none, and so moves nothing.
    Clock unmoved = clock;
    if (const std::optional<ChosenStep> step = kernel->land(0, nullptr, unmoved, pace, steps)) {
      std::fill(sizes_.begin(), sizes_.end(), 0);
      kernel->find_floors(floors_);
      return *step;
    }
  }
  const ChosenStep step = choose_by_attempts(record, clock, pace, t_end, limit, nullptr);
  sizes_ = attempt_.measure().sizes();
  floors_ = attempt_.measure().floors();
  return step;
}

ChosenStep StepControl::choose_by_attempts(const double* record, const Clock& clock, Pace pace, double t_end,
                                           double limit, Sensitivity* tracked) {
  const double span = clock.left_to(t_end, 0);
  const double left = std::abs(span);
  const double t = clock.after(0);
  const double longest_allowed = limit > 0 ? limit : HUGE_VAL;
  const auto limited = [longest_allowed](double size) { return std::min(size, longest_allowed); };
  Outlook outlook{span, std::copysign(limited(pace.longest > 0 ? pace.next : kFirstShareOfWay * left), span),
                  pace.longest, pace.crawls > 0, tracked != nullptr};
  if (switches_) {
    if (const std::optional<ChosenStep> step = hop({t, record}, clock, pace, t_end, outlook)) return *step;
    if (pace.longest == 0) record = switches_->release({t, record}, nullptr, outlook, false);
  }
  if (pace.next == 0) pace.next = first_step(method_->plan(), attempt_.stepper(), record, t, span);
  Aim aim = first_aim({t, record}, std::copysign(std::min(limited(pace.next), left), span), outlook);
  const Pace before = pace;
  for (bool is_retry = false;;) {
    double size = std::min(limited(pace.next), aim.size);
    // If only a rounding error would be left of the way, this step is stretched to cover it.
    const bool is_last = left <= size + (size == aim.size ? 0 : std::min(clock.rounding_at(t_end), size / 1024));
    if (is_last) size = left;
    const double h = std::copysign(size, span);
    Verdict verdict = attempt_.make(record, t, h, tracked, {pace.longest > 0, pace.most_energy});
    if (switches_ && correct_aim(aim, {t, record}, h, outlook, verdict)) continue;
    const bool passes = rule_.judge(verdict, size, left, std::exchange(is_retry, true), pace);
    const DeadEnd end{{t, record}, h, before, verdict.has_failed};
    if (verdict.roughness.is_lost) throw dead_end_error(*method_, attempt_, *parameters_, end);
    if (rule_.is_stuck(pace, !passes) && !(passes && is_last)) throw error_of_stall(end, aim);
    if (!passes) {
      record = start_of_retry(aim, end, outlook);
      continue;
    }
    if (is_last) check_for_blow_up(end);
    // Where switches come thick and fast, a long attempt would only be wasted.
    if (size == aim.size) pace.next = std::min(pace.next, std::max(before.next / 2, 8 * size));
    const auto points = samples(t, h);
    const double* last =
        switches_ ? switches_->passage().settle(points.front(), points.back(), h) : points.back().record;
    return chosen(clock, pace, t_end, is_last, h, kParts, attempt_.records(), last);
  }
}

// The time of a switch that depends on time alone is known before any attempt.
StepControl::Aim StepControl::first_aim(Point start, double h, const Outlook& outlook) {
  Aim aim;
  const std::optional<Transit> crossing = switches_ ? switches_->foresee_in_time(start, h) : std::nullopt;
  if (crossing) aim.size = switches_->aim(*crossing, start, nullptr, h, outlook);
  return aim;
}

// A rejected attempt may have started at rest on a switch. An attempt that has failed outright shows nothing of that,
// and unless it is very short it may only have been too long.
const double* StepControl::start_of_retry(Aim& aim, const DeadEnd& rejected, const Outlook& outlook) {
  const bool is_telling = !rejected.has_failed || std::abs(rejected.h) < 0x1p-40 * std::abs(outlook.left);
  if (!switches_ || !is_telling || std::exchange(aim.has_released, true)) return rejected.at.record;
  const auto points = samples(rejected.at.t, rejected.h);
  return switches_->release(rejected.at, rejected.has_failed ? nullptr : points.data(), outlook, true);
}

Error StepControl::error_of_stall(const DeadEnd& end, const Aim& aim) {
  Error error = dead_end_error(*method_, attempt_, *parameters_, end);
  const bool is_vague = error.status() == CONTACT_ERROR_TOLERANCE || error.status() == CONTACT_ERROR_NO_CONVERGENCE;
  if (!aim.last_seen || !is_vague) return error;
  return failure_at(method_->plan(), end.at, CONTACT_ERROR_TOLERANCE,
                    "either the force is infinite here, or " + sticking_on(switches_->switches(), *aim.last_seen));
}

// A run that ends on the very time of a blow-up would otherwise end on some large number.
void StepControl::check_for_blow_up(const DeadEnd& end) {
  if (!PaceRule::has_collapsed(end.pace)) return;
  const Error error = dead_end_error(*method_, attempt_, *parameters_, end);
  if (error.status() == CONTACT_ERROR_BLOW_UP) throw Error(error);
}

// A hop counts as a crawl. So a run ends if it does nothing but hop, among switches that it reaches ever sooner.
std::optional<ChosenStep> StepControl::hop(Point start, const Clock& clock, Pace pace, double t_end,
                                           const Outlook& outlook) {
  constexpr std::uint64_t kMostHops = 1000;
  const std::optional<SwitchWatch::Hop> over = switches_->hop(start, outlook);
  if (!over) return std::nullopt;
  if (++pace.crawls > kMostHops + 4 * switches_->switches().count()) {
    throw failure_at(method_->plan(), start, CONTACT_ERROR_TOLERANCE, sticking_on(switches_->switches(), over->of));
  }
  return chosen(clock, pace, t_end, over->h == outlook.left, over->h, 1, over->start, over->end);
}

// Looks for a switch in the attempt that has just been made. Returns whether the attempt is to be made again, with a
// shorter aim. Otherwise the verdict learns what was seen.
bool StepControl::correct_aim(Aim& aim, Point start, double h, const Outlook& outlook, Verdict& verdict) {
  constexpr int kMostCorrections = 8;
  const auto points = samples(start.t, h);
  Sighting sighting;
  if (!verdict.has_failed) {
    sighting = switches_->look(points.data(), outlook.is_tracked ? nullptr : attempt_.measure().sizes().data());
    verdict.roughness.at_kinks = std::max(verdict.roughness.at_kinks, sighting.roughness);
  }
  // At a jump, a method may fail or stall before it has crossed.
  const bool is_hidden =
      !sighting.first && (verdict.has_failed || (verdict.excess.firm > 1 && switches_->switches().may_jump()));
  const std::optional<Transit> crossing = is_hidden ? switches_->foresee(start, h) : sighting.first;
  if (!crossing) return false;
  aim.last_seen = crossing->of;
  if (++aim.corrections > kMostCorrections) return false;
  const double size = switches_->aim(*crossing, start, is_hidden ? nullptr : points.data(), h, outlook);
  if (!(size < std::abs(h))) return false;
  aim.size = size;
  return true;
}

std::array<Point, kParts + 1> StepControl::samples(double t, double h) const {
  static_assert(kParts + 1 == Gauge::kMaxPoints);
  std::array<Point, kParts + 1> points{};
  for (std::size_t k = 0; k <= kParts; ++k) {
    points[k] = {t + static_cast<double>(k) * (h / kParts), attempt_.records() + k * method_->plan().record_size()};
  }
  return points;
}

ChosenStep StepControl::chosen(const Clock& clock, const Pace& pace, double t_end, bool is_last, double h,
                               std::size_t parts, const double* start, const double* end) const {
  Clock after(t_end);
  if (!is_last) {
    after = clock.for_steps(h, 1);
    after.advance(1);
  }
  const double part = h / static_cast<double>(parts);
  const std::size_t record_size = method_->plan().record_size();
  return {{clock.after(0), h, part, parts, record_size, start, end, clock.now(), after.now()}, h, after, pace, is_last};
}

void StepControl::finish(const ChosenStep& step, double* record, Sensitivity* tracked) {
  const Stride& stride = step.stride;
  if (!switches_ || stride.h == 0) return;
  const Point start{stride.t, stride.start};
  const Point end{stride.t + stride.h, record};
  const double h = std::copysign(std::max(step.next_pace.next, std::abs(stride.h)), stride.h);
  if (tracked != nullptr) switches_->passage().carry(start, end, h, tracked->variations(), true);
  const double* settled = step.is_cut() ? switches_->passage().settle(start, end, h) : record;
  if (settled != record) std::copy_n(settled, stride.record_size, record);
}

}  // namespace contact
