#include "run/tolerance/variable_run.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "run/watch/frame.hpp"

namespace contact {

Goal::Goal(const Clock& start, double end, double longest_step, const Samples* wanted)
    : t_start(start.now()), t_end(end), limit(std::abs(longest_step)), samples(wanted) {
  check_end(t_end);
  if (!std::isfinite(t_end - t_start)) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the run from t = {} to {} is longer than the clock can count", t_start, t_end);
  }
  if (!std::isfinite(limit)) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the largest step h is {}, but it must be finite; 0 means no limit", limit);
  }
  if (limit > 0) static_cast<void>(start.for_steps(std::copysign(limit, t_end - t_start), 0).leg_to(t_end));
  if (samples == nullptr) return;
  check_times(*samples, start.for_steps(std::copysign(1.0, t_end - t_start), 0), t_end);
  samples->blank_from(0);
}

VariableRun::VariableRun(const std::shared_ptr<const Method>& method, const ParameterValues& parameters)
    : parameters_(&parameters), control_(method, parameters), side_(method, parameters) {}

void VariableRun::forget_parameters() {
  control_.forget_parameters();
  side_.forget_parameters();
}

Arrival VariableRun::travel(const Traveller& traveller, const Goal& goal, Observer* observer, std::size_t steps) {
  Arrival arrival = depart(traveller, goal, observer);
  Cruise* cruise = control_.cruise(traveller.events, traveller.tracked);
  while (arrival == Arrival::on_the_way && steps > 0) {
    if (cruise == nullptr) {
      arrival = take_next(std::nullopt, nullptr, traveller, goal, observer);
      --steps;
    } else {
      launch(*cruise, 0, traveller, goal, steps);
      cruise->run();
      arrival = land(*cruise, 0, traveller, goal, observer, steps);
    }
  }
  return arrival;
}

Arrival VariableRun::depart(const Traveller& traveller, const Goal& goal, Observer* observer) {
  const Clock& clock = traveller.clock;
  const bool is_there = clock.left_to(goal.t_end, 0) == 0 || clock.reading == goal.t_end;
  if (!is_there) control_.check_start({clock.after(0), traveller.record});
  if (observer != nullptr) write_samples(traveller, goal, *observer, clock, nullptr, is_there);
  return is_there ? Arrival::arrived : Arrival::on_the_way;
}

// The kernel goes on by itself until a step has to be looked at. That is one with a sample, one in which an event may
// have a zero, or one in which a frame comes to its next stage.
void VariableRun::launch(Cruise& cruise, std::size_t lane, const Traveller& traveller, const Goal& goal,
                         std::size_t steps) {
  const bool is_blind = traveller.events != nullptr && !traveller.events->empty() && !cruise.has_screen();
  Voyage voyage{goal.t_end, goal.limit, is_blind ? 1 : steps, std::nullopt};
  if (goal.samples != nullptr && traveller.next_sample < goal.samples->count) {
    voyage.sample = goal.samples->times[traveller.next_sample];
  }
  const Variations* variations = traveller.tracked != nullptr ? &traveller.tracked->variations() : nullptr;
  if (variations != nullptr && variations->stage == Variations::Stage::unweighted) voyage.steps = 1;
  if (variations != nullptr && variations->stage == Variations::Stage::waiting) {
    const double direction = std::copysign(1.0, traveller.clock.left_to(goal.t_end, 0));
    if (direction * (voyage.sample.value_or(goal.t_end) - *variations->after) > 0) voyage.sample = variations->after;
  }
  cruise.launch(lane, traveller.record, traveller.clock, traveller.pace, voyage, variations);
}

Arrival VariableRun::land(Cruise& cruise, std::size_t lane, const Traveller& traveller, const Goal& goal,
                          Observer* observer, std::size_t& steps) {
  const std::size_t launched = steps;
  const std::optional<ChosenStep> step = cruise.land(lane, traveller.record, traveller.clock, traveller.pace, steps);
  if (steps < launched && traveller.events != nullptr) traveller.events->pass();
  if (traveller.tracked != nullptr) {
    Variations& variations = traveller.tracked->variations();
    if (steps < launched) variations.unpack_carried(cruise.carried_before());
    // The first step serves only to find the weights of the frame, and is then taken again.
    if (step && variations.stage == Variations::Stage::unweighted) {
      weigh_rows_by_carried(variations, cruise.carried_after());
      return Arrival::on_the_way;
    }
  }
  --steps;
  return take_next(step, step ? cruise.carried_after() : nullptr, traveller, goal, observer);
}

// Takes the step that the kernel has chosen, or else one that is chosen by attempts. `carried` is as for watch_step.
Arrival VariableRun::take_next(std::optional<ChosenStep> step, const double* carried, const Traveller& traveller,
                               const Goal& goal, Observer* observer) {
  const Clock from = traveller.clock;
  const bool is_of_kernel = step.has_value();
  if (!is_of_kernel) {
    step =
        control_.choose_by_attempts(traveller.record, from, traveller.pace, goal.t_end, goal.limit, traveller.tracked);
  }
  const bool stops = watch_step(step->stride, traveller.events, traveller.tracked, side_, *parameters_, carried);
  step->take(traveller.record, traveller.clock, traveller.pace);
  if (!is_of_kernel) control_.finish(*step, traveller.record, traveller.tracked);
  if (observer != nullptr) write_samples(traveller, goal, *observer, from, &step->stride, stops || step->is_last);
  if (stops) return Arrival::stopped;
  return step->is_last ? Arrival::arrived : Arrival::on_the_way;
}

// Writes the samples whose times the trajectory has reached. They lie within the stride that it has just taken from the
// clock `from`, or at its present time if `stride` is null. `is_at_rest` tells that it will go no further in this call.
// Times that lie beyond it only through rounding are then written too.
void VariableRun::write_samples(const Traveller& traveller, const Goal& goal, Observer& observer, const Clock& from,
                                const Stride* stride, bool is_at_rest) {
  const Samples& samples = *goal.samples;
  const double direction = std::copysign(1.0, goal.t_end - goal.t_start);
  for (std::size_t& next = traveller.next_sample; next < samples.count; ++next) {
    const double t = samples.times[next];
    const double rounding = 2 * traveller.clock.rounding_at(t);
    const double ahead = direction * traveller.clock.left_to(t, 0);
    if (ahead > (is_at_rest ? rounding : 0)) return;
    // After a call that was cancelled, a member may have passed this time already.
    if (stride == nullptr && ahead < -rounding) continue;
    double* values = samples.values + next * samples.each + traveller.member * observer.size();
    try {
      const double* record = traveller.record;
      const double* tracked = nullptr;
      if (stride != nullptr && ahead < 0) {
        const double tau = direction * std::clamp(direction * from.left_to(t, 0), 0.0, std::abs(stride->h));
        record = stride->record_at(tau, side_);
        if (observer.uses_tracked()) tracked = traveller.tracked->values_at(*stride, tau, *parameters_);
      } else if (observer.uses_tracked()) {
        tracked = traveller.tracked->values(t);
      }
      observer(t, record, *parameters_, 0, values, tracked);
    } catch (const Error& error) {
      if (traveller.sample_failure == nullptr) throw;
      if (traveller.sample_failure->empty()) *traveller.sample_failure = error.what();
    }
  }
}

}  // namespace contact
