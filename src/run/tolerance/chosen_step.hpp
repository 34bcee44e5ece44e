// A variable step that has been accepted, and that the trajectory has not taken yet.
#pragma once

#include "run/time/clock.hpp"
#include "run/time/stride.hpp"
#include "run/tolerance/pace.hpp"
#include "run/watch/events.hpp"

namespace contact {

struct ChosenStep {
  // Whether an event has shortened the stride since it was chosen.
  bool is_cut() const { return stride.h != h; }

  // Moves the trajectory to the end of the stride.
  void take(double* record, Clock& clock, Pace& pace) const {
    std::copy_n(stride.end, stride.record_size, record);
    clock = is_cut() ? clock_at_cut(clock, stride) : next_clock;
    pace = next_pace;
  }

  Stride stride;     // its records are valid until the next step is chosen
  double h;          // the size that was chosen
  Clock next_clock;  // after the step, if it is not cut
  Pace next_pace;
  bool is_last;
};

}  // namespace contact
