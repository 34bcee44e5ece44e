// Composes pieces into a step program, with the tallies that follow the conformal factor.
#pragma once

#include <memory>
#include <vector>

#include "plan/split/piece.hpp"
#include "surrogate/request.hpp"
#include "symbolic/program.hpp"

namespace contact {

// The kept slots of a step program are the state (x, u, p), and then these.
enum Tally : std::size_t {
  kLogFactor,      // log|c|, as a compensated sum, ...
  kLogFactorRest,  // ... and what rounding has dropped from it
  kPoles,          // net number of poles of p crossed; c is negative when it is odd
  kKeptTallies,
};

// Routine i runs piece i, and `calls` are calls of those. One more routine ends each step. If there is a box, yet
// another fails a step that starts or ends outside it; in between, the substeps of a gadget leave it by design.
Program make_step(std::shared_ptr<Graph> graph, const std::vector<Piece>& pieces, std::vector<Call> calls,
                  const Box& box);

}  // namespace contact
