// Which piece runs when within a step, for how long, and at what time.
//
// Time is one more coordinate. Exact flows hold it frozen, and share a clock that advances with a drift, or else as a
// piece of its own. A numerical method follows time through its substep, so each has a copy of the clock to itself.
#pragma once

#include <optional>
#include <vector>

#include "plan/split/piece.hpp"
#include "schemes/scheme.hpp"
#include "symbolic/program.hpp"

namespace contact {

// The first drift that is free of time, if there is one.
std::optional<std::size_t> clock_carrier(const std::vector<Piece>& pieces);

// Whether any piece reads the shared clock.
bool reads_shared_clock(const std::vector<Piece>& pieces);

std::vector<Call> schedule(const Scheme& scheme, const std::vector<Piece>& pieces);

// The order that those calls reach.
double order_reached(const Scheme& scheme, const std::vector<Piece>& pieces);

// The most that any scheme reaches with these pieces. A symmetric method sets no limit, since schemes raise its order.
double order_limit(const std::vector<Piece>& pieces);

// Whether a scheme of this order has to raise that of the piece's method.
inline bool is_raised(const Piece& piece, int order) { return piece.symmetric && piece.order < order; }

}  // namespace contact
