// Finds Lyapunov exponents from a frame of variations. After each step the frame is made orthonormal again, and the
// logarithms of the lengths that this removes are summed. The first k sums give the growth of a k-dimensional volume.
//
// A length adds the variations of x, u and p, which have different units. In the end that does not matter. But a ratio
// of 1e20 between the units costs the exponents 46/T over the time T, and the frame its digits. So the rows of a frame
// of the physical variables have weights, which are set once, from the first step. In SI units, a variation of 1 in
// the momentum of an ion moves it by 1e19 within that step, and so its position gets the weight 1e-19.
#pragma once

#include <vector>

#include "run/watch/variations.hpp"

namespace contact {

// Makes the frame orthonormal after a step, and adds to its stretches. Returns false if it is singular to round-off.
bool straighten(Variations& frame);

// Sets the weights of a starting frame, whose first vector is `moved` after the first step. It stays orthonormal.
void weigh_rows(Variations& frame, const double* moved);

// The same, if a kernel has carried the starting frame through that step (Variations::pack_carried).
void weigh_rows_by_carried(Variations& frame, const double* carried);

// Drops the growth so far, so that the sums begin at the time t. `then` is the same frame at that time, which may be
// some way ahead.
void begin_sums(Variations& frame, const Variations& then, double t);

// The exponents up to the time t, the largest first. They are NaN if nothing has been summed yet.
std::vector<double> exponents_of(const Variations& frame, double t);

}  // namespace contact
