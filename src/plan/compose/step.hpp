// Puts the maps of the pieces together into a step program (symbolic/program.hpp). Besides the state, the program
// carries a few running totals, called tallies, which follow the conformal factor c.
#pragma once

#include <memory>
#include <vector>

#include "plan/split/piece.hpp"
#include "surrogate/request.hpp"
#include "symbolic/program.hpp"

namespace contact {

// The slots that last from step to step are the state (x, u, p), and then these tallies in this order.
enum Tally : std::size_t {
  kLogFactor,      // log|c|, as a compensated sum
  kLogFactorRest,  // what rounding has dropped from that sum
  kPoles,          // the net number of poles of p that have been crossed; c is negative when this is odd
  kKeptTallies,
};

// log|c|, from the tallies of a trajectory.
inline double log_factor_of(const double* tallies) { return tallies[kLogFactor] + tallies[kLogFactorRest]; }

// Routine i of the program runs piece i, and `calls` is the schedule of those routines. One more routine ends each
// step, and adds the step's share to log|c|.
//
// If a surrogate has given a box, a further routine makes a step fail that starts or ends outside the box. The substeps
// are not tested, since those of a gadget are meant to stray far.
Program make_step(std::shared_ptr<Graph> graph, const std::vector<Piece>& pieces, std::vector<Call> calls,
                  const Box& box);

}  // namespace contact
