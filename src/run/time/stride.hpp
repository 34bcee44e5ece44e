// One step of a run that has been computed, and the states within it.
#pragma once

#include <algorithm>
#include <cmath>

#include "run/method/side_stepper.hpp"

namespace contact {

// A step of fixed size is one step of the kernel. One that the run has chosen is several equal parts, each of which is.
struct Stride {
  double t;  // at which the kernel starts it
  double h;  // less than all the parts, once an event has cut it short
  double part;
  std::size_t parts;
  std::size_t record_size;
  const double* start;  // the records at the starts of the parts, one after another
  const double* end;
  double t_start;  // as the clock reads them
  double t_end;

  const double* record_of(std::size_t k) const { return start + k * record_size; }
  double time_of(std::size_t k) const { return t + static_cast<double>(k) * part; }

  // The time at τ from the start, as the clock would read it.
  double time_at(double tau) const {
    if (tau == 0 || tau == h) return tau == 0 ? t_start : t_end;
    return h > 0 ? std::min(t_start + tau, t_end) : std::max(t_start + tau, t_end);
  }

  // The part that holds τ, and how far τ lies in it.
  std::pair<std::size_t, double> locate(double tau) const {
    const double k = std::clamp(std::floor(tau / part), 0.0, static_cast<double>(parts - 1));
    return {static_cast<std::size_t>(k), tau - k * part};
  }

  // The record at τ, by a side step if it needs one. It is null if that fails.
  const double* attempt_at(double tau, SideStepper& side, std::size_t habit = 0) const {
    if (tau == h) return end;
    const auto [k, rest] = locate(tau);
    return rest == 0 ? record_of(k) : side.attempt(record_of(k), time_of(k), rest, habit);
  }

  // The same where it must succeed.
  const double* record_at(double tau, SideStepper& side) const {
    const double* record = attempt_at(tau, side);
    if (record == nullptr) side.fail();
    return record;
  }
};

}  // namespace contact
