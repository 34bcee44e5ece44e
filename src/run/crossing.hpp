// Finds the zeros of a formula within one step, by side steps from its start. So they have the accuracy of the method.
#pragma once

#include <functional>
#include <vector>

namespace contact {

// A point within a step, with the value of the formula there.
struct Probe {
  double tau;    // from the start of the step
  double value;  // NaN where there is none
  double poles;  // of p, crossed so far
};

struct Crossing {
  double tau;  // on the zero, or just past it
  bool was_negative;
};

// Adds the zeros after `from` and up to `to`, in order. `is_wanted` is given the sign before a zero, and spares the
// search for the others. A change of sign through a pole is no zero. The value at `from` must not be zero.
void find_crossings(Probe from, Probe to, const std::function<Probe(double)>& probe_at,
                    const std::function<bool(bool was_negative)>& is_wanted, std::vector<Crossing>& found);

}  // namespace contact
