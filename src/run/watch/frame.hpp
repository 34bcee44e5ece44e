// Finds Lyapunov exponents from a frame of variations. After each step the frame is made orthonormal again, and the
// logarithms of the lengths that this removes are summed. The first k sums give the growth of a k-dimensional volume.
//
// A length adds the variations of x, u and p, which have different units. In the end that does not matter, but a ratio
// of 1e20 between the units costs the exponents 46/T over the time T, and the frame its digits. So for the physical
// variables each row is measured against its own size, which is its mean share in the first vector. The growth is then
// that from the starting frame to the present one, both measured with the present sizes. The sum of all the exponents
// thus stays exact.
#pragma once

#include <vector>

#include "run/watch/variations.hpp"

namespace contact {

// Makes the frame orthonormal after a step, and adds to its stretches. Returns false if it is singular to round-off.
bool straighten(Variations& frame);

// Scales the rows of a starting frame to the sizes that a step has given its first vector, which is `moved` after it.
void scale_rows(Variations& frame, const double* moved);

// Drops the growth so far, so that the sums begin at the time t. `then` is the same frame at that time, which may be
// some way ahead.
void begin_sums(Variations& frame, const Variations& then, double t);

// The exponents up to the time t, the largest first. They are NaN if nothing has been summed yet.
std::vector<double> exponents_of(const Variations& frame, double t);

}  // namespace contact
