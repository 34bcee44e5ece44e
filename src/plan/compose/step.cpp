#include "plan/compose/step.hpp"

#include "plan/compose/compensation.hpp"

namespace contact {
namespace {

// Two scratch slots gather the conformal factors of the substeps: a sum of logarithms, and a product of factors. So a
// step takes one logarithm at most, and adds only one number to log|c|.
enum Scratch : std::size_t { kStepLogFactor = kKeptTallies, kStepFactor, kAllTallies };

// An expression that is 1 inside the box, and NaN outside.
Expr inside(const Box& box, const Vector& state) {
  Graph& graph = state.front().graph();
  Expr test = graph.constant(1);
  for (const auto& [place, range] : box) {
    test =
        select(range.low - state[place], graph.constant(0), select(state[place] - range.high, graph.constant(0), test));
  }
  return positive(test, CONTACT_ERROR_OUTSIDE_BOX);
}

}  // namespace

Program make_step(std::shared_ptr<Graph> graph, const std::vector<Piece>& pieces, std::vector<Call> calls,
                  const Box& box) {
  const Expr zero = graph->constant(0);
  const Vector state = as_state(coordinates(*graph));
  Vector tallies;
  for (std::size_t i = 0; i < kAllTallies; ++i) tallies.push_back(graph->symbol(role::tally, i));

  const bool through_poles = are_prolonged(pieces);

  Program program;
  Expr increment = zero;  // what a whole step adds to log|c|
  bool gathers_log = false;
  bool gathers_factor = false;
  for (const Piece& piece : pieces) {
    const Jet& image = piece.image;
    Vector next = tallies;
    if (image.log_factor.depends_on(role::state | role::time)) {
      next[kStepLogFactor] = tallies[kStepLogFactor] + image.log_factor;
      gathers_log = true;
    } else {
      // A constant damping has log c = −γτ, and the substeps of a piece add up to h. So it is added once, with τ = h.
      increment = increment + image.log_factor;
    }
    Expr factor = image.factor;
    if (through_poles) {
      next[kPoles] = tallies[kPoles] + image.poles;
    } else {
      // Unless all of H is affine in p, a pole of p is a blow-up. This makes the factor NaN there.
      factor = factor * positive(1 - abs(image.poles));
    }
    next[kStepFactor] = tallies[kStepFactor] * factor;
    gathers_factor = gathers_factor || !factor.is(1);
    program.routines.push_back({piece.text, joined(as_state(image), next)});
  }

  if (gathers_log) increment = increment + tallies[kStepLogFactor];
  if (gathers_factor) increment = increment + log(abs(tallies[kStepFactor]));
  Vector next = tallies;
  if (!increment.is(0)) {
    const CompensatedSum after = plus_compensated({tallies[kLogFactor], tallies[kLogFactorRest]}, increment);
    next[kLogFactor] = after.sum;
    next[kLogFactorRest] = after.dropped;
  }
  program.routines.push_back({"", joined(state, next)});

  program.slots = joined(state, tallies);
  program.scratch = {0, 1};
  program.calls = std::move(calls);
  program.calls.push_back({pieces.size(), 1, 1});
  if (!box.empty()) {
    next = tallies;
    // A NaN in any kept slot fails the step. The count of poles serves for that here.
    next[kPoles] = tallies[kPoles] * inside(box, state);
    program.routines.push_back({"", joined(state, next)});
    program.calls.insert(program.calls.begin(), {pieces.size() + 1, 1, 0});
    program.calls.push_back({pieces.size() + 1, 1, 1});
  }
  program.graph = std::move(graph);
  return program;
}

}  // namespace contact
