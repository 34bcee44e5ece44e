// Composes pieces into a step program, with the tallies that follow the conformal factor.
#pragma once

#include <memory>
#include <vector>

#include "plan/pieces.hpp"
#include "schemes/scheme.hpp"
#include "symbolic/program.hpp"

namespace contact {

// The kept slots of a step program are the state (x, u, p), and then these.
enum Tally : std::size_t {
  kLogFactor,      // log|c|, as a compensated sum, ...
  kLogFactorRest,  // ... and what rounding has dropped from it
  kPoles,          // net number of poles of p crossed; c is negative when it is odd
  kKeptTallies,
};

// The first piece whose flow does not depend on time, and which can therefore advance the clock. If there is none,
// the clock is a piece of its own.
std::optional<std::size_t> clock_carrier(const std::vector<Piece>& pieces);

// Routine i runs piece i. One more routine ends each step. Every piece but `carrier` sees time frozen.
Program make_step(std::shared_ptr<Graph> graph, const std::vector<Piece>& pieces, const Scheme& scheme,
                  std::optional<std::size_t> carrier);

}  // namespace contact
