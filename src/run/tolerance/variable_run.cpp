#include "run/tolerance/variable_run.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"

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
  Cruise* cruise = control_.cruise(traveller.tracked);
  while (arrival == Arrival::on_the_way && steps > 0) {
    if (cruise == nullptr) {
      arrival = take_next(std::nullopt, traveller, goal, observer);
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

// The kernel goes on by itself until a step has to be looked at: for events every step, and else one with a sample.
void VariableRun::launch(Cruise& cruise, std::size_t lane, const Traveller& traveller, const Goal& goal,
                         std::size_t steps) {
  const bool has_events = traveller.events != nullptr && !traveller.events->empty();
  Voyage voyage{goal.t_end, goal.limit, has_events ? 1 : steps, std::nullopt};
  if (goal.samples != nullptr && traveller.next_sample < goal.samples->count) {
    voyage.sample = goal.samples->times[traveller.next_sample];
  }
  cruise.launch(lane, traveller.record, traveller.clock, traveller.pace, voyage);
}

Arrival VariableRun::land(Cruise& cruise, std::size_t lane, const Traveller& traveller, const Goal& goal,
                          Observer* observer, std::size_t& steps) {
  const std::optional<ChosenStep> step = cruise.land(lane, traveller.record, traveller.clock, traveller.pace, steps);
  --steps;
  return take_next(step, traveller, goal, observer);
}

// Takes the step that the kernel has chosen, or else one that is chosen by attempts.
Arrival VariableRun::take_next(std::optional<ChosenStep> step, const Traveller& traveller, const Goal& goal,
                               Observer* observer) {
  const Clock from = traveller.clock;
  const bool is_of_kernel = step.has_value();
  if (!is_of_kernel) {
    step =
        control_.choose_by_attempts(traveller.record, from, traveller.pace, goal.t_end, goal.limit, traveller.tracked);
  }
  const bool stops = watch_step(step->stride, traveller.events, traveller.tracked, side_, *parameters_);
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
