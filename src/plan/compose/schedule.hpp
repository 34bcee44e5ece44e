// Decides which piece runs when within a step, for how long, and at what value of the time t.
//
// Time is treated as one more coordinate. The exact flows hold it fixed, and read it from a clock that they share. That
// clock advances together with a drift that does not depend on time. If there is no such drift, the clock is a piece of
// its own, which needs no call. A lift follows time through its substep, so each lift has a clock to itself.
//
// For example, Strang's scheme for a drift A and a forced kick B is A(h/2) B(h) A(h/2), and B sees the time t + h/2.
#pragma once

#include <optional>
#include <vector>

#include "plan/split/piece.hpp"
#include "schemes/scheme.hpp"
#include "symbolic/program.hpp"

namespace contact {

// The index of the piece with which the shared clock advances: the first drift that does not depend on time, if any.
std::optional<std::size_t> clock_carrier(const std::vector<Piece>& pieces);

// Whether any piece reads the shared clock.
bool reads_shared_clock(const std::vector<Piece>& pieces);

// The calls of one step, in order. The `routine` of each call is the index of its piece.
std::vector<Call> schedule(const Scheme& scheme, const std::vector<Piece>& pieces);

// The order of accuracy of the step that schedule() gives.
double order_reached(const Scheme& scheme, const std::vector<Piece>& pieces);

// The highest order that any scheme can reach with these pieces. A symmetric lift sets no limit, since a composition of
// symmetric steps raises its order.
double order_limit(const std::vector<Piece>& pieces);

// Whether the piece is a symmetric lift of less than this order, so that the scheme has to raise its order.
inline bool is_raised(const Piece& piece, int order) { return piece.symmetric && piece.order < order; }

}  // namespace contact
