#include "run/tolerance/control.hpp"

#include <algorithm>
#include <cmath>

#include "plan/choose/cost.hpp"
#include "run/tolerance/dead_end.hpp"
#include "run/tolerance/first_step.hpp"
#include "run/watch/events.hpp"

namespace contact {

StepControl::StepControl(const std::shared_ptr<const Method>& method, const ParameterValues& parameters)
    : method_(method),
      parameters_(&parameters),
      attempt_(method, parameters),
      rule_(method->order(), *method->tolerance(), operations_of(method->plan())),
      sizes_(attempt_.measure().sizes()),
      floors_(sizes_) {}

void StepControl::forget_parameters() {
  attempt_.forget_parameters();
  has_parameters_ = false;
}

Cruise* StepControl::cruise(const Sensitivity* tracked) {
  if (tracked != nullptr) return nullptr;
  if (!cruise_) cruise_ = Cruise::of(*method_, false);
  if (!cruise_) return nullptr;
  if (!std::exchange(has_parameters_, true)) cruise_->set_parameters(0, parameters_->shared);
  return &*cruise_;
}

ChosenStep StepControl::choose(const double* record, const Clock& clock, Pace pace, double t_end, double limit) {
  if (Cruise* kernel = cruise(nullptr)) {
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
  if (pace.next == 0) pace.next = first_step(method_->plan(), attempt_.stepper(), record, t, span);
  const Pace before = pace;
  for (bool is_retry = false;; is_retry = true) {
    double size = limit > 0 ? std::min(pace.next, limit) : pace.next;
    // If only a rounding error would be left of the way, this step is stretched to cover it.
    const bool is_last = left <= size + std::min(clock.rounding_at(t_end), size / 1024);
    if (is_last) size = left;
    const double h = std::copysign(size, span);
    const Verdict verdict = attempt_.make(record, t, h, tracked, {pace.longest > 0, pace.most_energy});
    const bool passes = rule_.judge(verdict, size, left, is_retry, pace);
    const DeadEnd end{{t, record}, h, before, verdict.has_failed};
    if (verdict.roughness.is_lost || (rule_.is_stuck(pace, !passes) && !(passes && is_last))) {
      throw dead_end_error(*method_, attempt_, *parameters_, end);
    }
    if (!passes) continue;
    // A run that ends on the very time of a blow-up would otherwise end on some large number.
    if (is_last && PaceRule::has_collapsed(before)) {
      const Error error = dead_end_error(*method_, attempt_, *parameters_, end);
      if (error.status() == CONTACT_ERROR_BLOW_UP) throw Error(error);
    }

    Clock after(t_end);
    if (!is_last) {
      after = clock.for_steps(h, 1);
      after.advance(1);
    }
    const std::size_t record_size = method_->plan().record_size();
    const double* start = attempt_.records();
    return {{t, h, h / kParts, kParts, record_size, start, start + kParts * record_size, clock.now(), after.now()},
            h,
            after,
            pace,
            is_last};
  }
}

}  // namespace contact
