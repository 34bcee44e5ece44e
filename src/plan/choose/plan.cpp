#include "plan/choose/plan.hpp"

#include <algorithm>
#include <iterator>

#include "error/error.hpp"
#include "plan/choose/collocation_choice.hpp"
#include "plan/choose/weighing.hpp"
#include "plan/collocation/collocation.hpp"
#include "plan/compose/compensation.hpp"
#include "plan/compose/schedule.hpp"
#include "plan/control/doubling.hpp"
#include "plan/split/quadratic_piece.hpp"

namespace contact {
namespace {

// Weighs the candidate that has split by families against the others, and adds the reasons for its choice.
Plan chosen_plan(Candidate first, const Hamiltonian& hamiltonian, const SchemeRequest& request, bool has_variable_steps,
                 std::vector<std::string> reasons) {
  const Findings found = first.findings;
  const std::vector<Strategy> others = alternatives(first, hamiltonian, request);
  if (!found.obstacle.empty()) reasons.push_back(found.obstacle + ", so a lift is needed");
  Plan plan;
  if (others.empty()) {
    first.complete(request);
    plan = std::move(first.plan);
    if (found.obstacle.empty() && found.has_split) {
      reasons.emplace_back("the terms fall into families with exact flows");
    }
  } else {
    plan = best_plan(std::move(first), others, hamiltonian, request, has_variable_steps, reasons);
  }
  plan.reasons.insert(plan.reasons.begin(), reasons.begin(), reasons.end());
  if (plan.reasons.empty()) plan.reasons.emplace_back("the pieces are those that were given");
  return plan;
}

// A looped lift iterates over the whole state. Written out, the same terms may have exact flows, or a lift that needs
// no iteration. So the lift stays a loop only where writing out is slow, and those better methods are out of reach.
void require_lifts_worth_looping(const Candidate& candidate, const Hamiltonian& hamiltonian) {
  constexpr double kTooLongToWriteOut = 50 * kLeastLoopedOperations;
  bool lifts = false;
  double lifted = 0;
  double all = 0;
  for (const Piece& piece : candidate.plan.pieces) {
    const double operations = candidate.model->written_operations(*piece.hamiltonian);
    lifts = lifts || piece.is_looped_lift;
    lifted += piece.is_looped_lift ? operations : 0;
    all += operations;
  }
  const bool is_prolonging = std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(),
                                         [](const auto& part) { return part.lift && is_prolonged(part.lift->method); });
  const bool is_small = hamiltonian.dimension() <= (is_prolonging ? kMaxProlongedDimension : kMaxQuadraticDimension);
  if (lifts && (is_small || (lifted < kLeastLoopedOperations && all < kTooLongToWriteOut))) {
    throw Error(CONTACT_ERROR_UNSUPPORTED,
                "as loops they would need a slow lift, and they are short enough to write out");
  }
}

}  // namespace

std::vector<Call> Plan::calls_of_pieces() const {
  std::vector<Call> calls;
  std::copy_if(program.calls.begin(), program.calls.end(), std::back_inserter(calls),
               [this](const Call& call) { return call.routine < pieces.size(); });
  return calls;
}

StepProgram Plan::step() const {
  if (collocation) return collocation;
  return loops ? StepProgram(loops) : StepProgram(program);
}

bool Plan::may_double(const Hamiltonian& hamiltonian, double tolerance) const {
  return tolerance >= kLeastToleranceOfDoubling && !loops && suits_collocation(hamiltonian, false) &&
         suits_doubling(pieces, program, order_reached(*scheme, pieces)) && is_quick_to_compile(hamiltonian);
}

void Plan::make_ready(const Hamiltonian& hamiltonian, std::optional<double> tolerance) {
  // Below this tolerance, the roundings of the substeps begin to count.
  constexpr double kNeedsCompensation = 1e-14;
  if (strategy == Strategy::collocation && !calls_procedure(*pieces.front().hamiltonian)) {
    collocation = collocation_program(pieces.front(), program, tolerance.has_value());
  } else if (tolerance && may_double(hamiltonian, *tolerance)) {
    doubling = doubling_program(pieces, program, order_reached(*scheme, pieces));
  } else if (!loops && tolerance.value_or(1) < kNeedsCompensation) {
    compensate(program, state_size());
  }
}

bool wants_loops(const Hamiltonian& hamiltonian, const Options& options) {
  const auto sums = options.get<SumsAs>("sums");
  const bool are_long = std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(),
                                    [](const Hamiltonian::Part& part) { return part.has_long_sums; });
  return sums == SumsAs::loops || (sums == SumsAs::automatic && are_long);
}

Plan make_plan(const Hamiltonian& hamiltonian, const Options& options) {
  const SchemeRequest request(options);
  const bool has_variable_steps = options.has("tolerance");
  const bool as_given = options.get<Splitting>("split") == Splitting::as_given;
  const auto sums = options.get<SumsAs>("sums");
  if (hamiltonian.parts().empty()) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the Hamiltonian is empty; add a piece to it first");
  }
  const bool collocates = request.scheme != nullptr && request.scheme->is_collocation;
  if (const std::string obstacle = collocation_obstacle(hamiltonian, as_given); collocates && !obstacle.empty()) {
    throw Error(CONTACT_ERROR_OPTION,
                "{} integrates all of H at once by the Gauss method, but {}; use order={} at most",
                options.has("scheme") ? "scheme=" + request.scheme->name : fmt::format("order={}", *request.order),
                obstacle, kHighestOrderOfSplitting);
  }
  std::vector<std::string> reasons;
  if (collocates) reasons.emplace_back("the order or the scheme asks for collocation");
  if (wants_loops(hamiltonian, options)) {
    try {
      Candidate looped(hamiltonian, as_given, collocates ? Strategy::loops_lift_all : Strategy::loops);
      if (sums == SumsAs::automatic) require_lifts_worth_looping(looped, hamiltonian);
      return chosen_plan(std::move(looped), hamiltonian, request, has_variable_steps, {"the sums stay loops"});
    } catch (const Error& error) {
      if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
      if (sums == SumsAs::loops) throw Error(CONTACT_ERROR_OPTION, "sums=loop is not possible, since {}", error.what());
      reasons.push_back(fmt::format("the sums are written out, since {}", error.what()));
    }
  }
  Candidate first(hamiltonian, as_given, collocates ? Strategy::collocation : Strategy::families);
  return chosen_plan(std::move(first), hamiltonian, request, has_variable_steps, std::move(reasons));
}

Plan make_plan(const Hamiltonian& hamiltonian, const Decisions& decisions) {
  Candidate candidate(hamiltonian, decisions.split_as_given, decisions.strategy);
  candidate.complete(SchemeRequest(*decisions.scheme));
  candidate.plan.reasons = decisions.reasons;
  return std::move(candidate.plan);
}

}  // namespace contact
