#include "plan/step.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "symbolic/degree.hpp"
#include "symbolic/print.hpp"

namespace contact {
namespace {

// Within a step, the conformal factors of the substeps gather here. So a step takes one logarithm at most, and adds
// one number to the long sum.
enum Scratch : std::size_t { kStepLogFactor = kKeptTallies, kStepFactor, kAllTallies };

std::vector<Call> schedule(const Scheme& scheme, std::size_t pieces, std::optional<std::size_t> carrier) {
  // A clock of its own goes second, between the outermost piece and the rest, where it keeps no flows from merging.
  // Around a lone piece it goes outside, unless an RKN scheme needs it in the place of the drift.
  const std::size_t clock = carrier.value_or(pieces == 1 && scheme.structure != Structure::kick_then_drift ? 0 : 1);
  std::vector<Call> calls;
  long double time = 0;
  for (const auto [piece, weight] : compose(scheme, carrier ? pieces : pieces + 1)) {
    if (carrier || piece != clock) calls.push_back({carrier || piece < clock ? piece : piece - 1, weight, time});
    if (piece == clock) time += weight;
  }
  return calls;
}

}  // namespace

std::optional<std::size_t> clock_carrier(const std::vector<Piece>& pieces) {
  const auto found = std::find_if(pieces.begin(), pieces.end(),
                                  [](const Piece& piece) { return !piece.hamiltonian.depends_on(role::time); });
  if (found == pieces.end()) return std::nullopt;
  return static_cast<std::size_t>(found - pieces.begin());
}

Program make_step(std::shared_ptr<Graph> graph, const std::vector<Piece>& pieces, const Scheme& scheme,
                  std::optional<std::size_t> carrier) {
  const Expr zero = graph->constant(0);
  const Expr tau = graph->symbol(role::duration);
  const Vector state = as_state(coordinates(*graph));
  Vector tallies;
  for (std::size_t i = 0; i < kAllTallies; ++i) tallies.push_back(graph->symbol(role::tally, i));
  const auto joined = [](Vector first, const Vector& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
  };

  // When all of H is affine in p, x and u move by themselves and stay smooth while p passes through a pole.
  const bool through_poles = std::all_of(pieces.begin(), pieces.end(), [](const Piece& piece) {
    return polynomial_degree(piece.hamiltonian, role::momentum) <= 1;
  });

  Program program;
  Expr increment = zero;  // of log|c|, over a whole step
  bool gathers_log = false;
  bool gathers_factor = false;
  for (const Piece& piece : pieces) {
    const Jet& image = piece.image;
    Vector next = tallies;
    if (image.log_factor.depends_on(role::state | role::time)) {
      next[kStepLogFactor] = tallies[kStepLogFactor] + image.log_factor;
      gathers_log = true;
    } else {
      increment = increment + image.log_factor;  // it is linear in τ, and a piece's weights add up to 1
    }
    Expr factor = image.factor;
    if (piece.has_poles && through_poles) {
      next[kPoles] = tallies[kPoles] + select(factor, zero, select(tau, graph->constant(1), graph->constant(-1)));
    } else if (piece.has_poles) {
      factor = positive(factor);
    }
    next[kStepFactor] = tallies[kStepFactor] * factor;
    gathers_factor = gathers_factor || !factor.is(1);
    program.routines.push_back({to_text(piece.hamiltonian), joined(as_state(image), next)});
  }

  if (gathers_log) increment = increment + tallies[kStepLogFactor];
  if (gathers_factor) increment = increment + log(abs(tallies[kStepFactor]));
  Vector next = tallies;
  if (!increment.is(0)) {
    const Expr addend = increment + tallies[kLogFactorRest];
    next[kLogFactor] = tallies[kLogFactor] + addend;
    next[kLogFactorRest] = addend - (next[kLogFactor] - tallies[kLogFactor]);
  }
  program.routines.push_back({"", joined(state, next)});

  program.slots = joined(state, tallies);
  program.scratch = {0, 1};
  program.calls = schedule(scheme, pieces.size(), carrier);
  program.calls.push_back({pieces.size(), 1, 1});
  program.graph = std::move(graph);
  return program;
}

}  // namespace contact
