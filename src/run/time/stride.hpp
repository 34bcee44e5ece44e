// A stride is one step of a run that has just been computed. Events, samples and tracking use it to get the state at
// any time within that step.
#pragma once

#include <algorithm>
#include <cmath>

#include "run/method/side_stepper.hpp"

namespace contact {

// With a fixed step size, a stride is one step of the kernel. With variable steps, it is several equal steps of the
// kernel, which are its parts. Below, τ is the time since the start of the stride.
struct Stride {
  double t;  // the time at the start, as the kernel is given it
  double h;  // the length; it is less than parts·part if an event has cut the stride short
  double part;
  std::size_t parts;
  std::size_t record_size;
  const double* start;  // the records at the starts of the parts, one after another
  const double* end;
  double t_start;  // the times at the start and the end, as the user sees them (Clock::reading)
  double t_end;

  const double* record_of(std::size_t k) const { return start + k * record_size; }
  double time_of(std::size_t k) const { return t + static_cast<double>(k) * part; }

  // The time at τ, as the user sees it. It never lies beyond t_end.
  double time_at(double tau) const {
    if (tau == 0 || tau == h) return tau == 0 ? t_start : t_end;
    return h > 0 ? std::min(t_start + tau, t_end) : std::max(t_start + tau, t_end);
  }

  // The index of the part in which τ lies, and the time from the start of that part to τ.
  std::pair<std::size_t, double> locate(double tau) const {
    const double k = std::clamp(std::floor(tau / part), 0.0, static_cast<double>(parts - 1));
    return {static_cast<std::size_t>(k), tau - k * part};
  }

  // The record at τ. Within a part, it comes from a side step, and is null if that step fails. SideStepper explains
  // `habit`.
  const double* attempt_at(double tau, SideStepper& side, std::size_t habit = 0) const {
    if (tau == h) return end;
    const auto [k, rest] = locate(tau);
    return rest == 0 ? record_of(k) : side.attempt(record_of(k), time_of(k), rest, habit);
  }

  // The same, but it throws if the side step fails.
  const double* record_at(double tau, SideStepper& side) const {
    const double* record = attempt_at(tau, side);
    if (record == nullptr) side.fail();
    return record;
  }
};

}  // namespace contact
