#include "plan/choose/weighing.hpp"

#include <algorithm>
#include <exception>

#include "error/error.hpp"
#include "plan/choose/collocation_choice.hpp"
#include "plan/choose/cost.hpp"
#include "plan/compose/schedule.hpp"

namespace contact {
namespace {

struct Weighed {
  // With variable steps, each step size needs new matrix exponentials. That is not counted against a plan whose whole
  // step is exact, since such a plan takes few steps.
  Weighed(Candidate from, bool has_variable_steps)
      : candidate(std::move(from)), operations(operations_of_step(candidate.plan)) {
    if (has_variable_steps && handicap() > 1) operations += operations_for_new_step_size(candidate.plan);
  }

  // The factor by which the operations of this plan are multiplied before plans are compared. A plan further down this
  // list needs more steps for the same error, or can fail in more ways. The factors are rough. That of collocation
  // was fitted to the time for an error of 1e-7 at order 6, on twenty Hamiltonians of one to three positions, as single
  // trajectories and as ensembles.
  double handicap() const {
    const Plan& plan = candidate.plan;
    if (!candidate.lifts() && plan.pieces.size() == 1 && !reads_shared_clock(plan.pieces)) return 1;  // an exact step
    if (plan.scheme->structure != Structure::any) return 3;
    if (!candidate.lifts()) return 9;
    if (plan.strategy == Strategy::collocation && !has_explicit_method(plan.pieces.front())) return 2.5;
    if (lifts_all(plan.strategy)) return 54;
    return std::none_of(plan.pieces.begin(), plan.pieces.end(), [](const Piece& piece) { return piece.symmetric; })
               ? 13   // an explicit lift
               : 27;  // a Gauss method
  }

  double score() const { return operations * handicap(); }

  std::string summary() const {
    std::string what = candidate.plan.strategy == Strategy::quadratic ? "one quadratic flow" : "flows by family";
    if (candidate.plan.strategy == Strategy::quadratic && candidate.plan.pieces.size() > 1) what += " among others";
    if (candidate.findings.has_monomials) what += ", with monomial flows";
    if (candidate.lifts()) what += ", with a lift of the rest";
    if (lifts_all(candidate.plan.strategy)) what = "one lift of all the terms";
    if (candidate.plan.strategy == Strategy::collocation) what = "collocation of all the terms";
    const std::size_t count = candidate.plan.pieces.size();
    return fmt::format("{} ({} piece{}, about {:.0f} operations a step)", what, count, count == 1 ? "" : "s",
                       operations);
  }

  Candidate candidate;
  double operations;
};

// Completes each candidate, and sorts them with the best first. A candidate that the options rule out, or that is too
// large, is left out. If that leaves none, the first of their errors is thrown.
std::vector<Weighed> weigh(Candidate first, const std::vector<Strategy>& others, const Hamiltonian& hamiltonian,
                           const SchemeRequest& request, bool has_variable_steps) {
  const bool as_given = first.plan.split_as_given;
  std::vector<Weighed> weighed;
  std::exception_ptr refusal;
  const auto attempt = [&](auto make) {
    try {
      Candidate candidate = make();
      candidate.complete(request);
      weighed.emplace_back(std::move(candidate), has_variable_steps);
    } catch (const Error&) {
      if (!refusal) refusal = std::current_exception();
    }
  };
  attempt([&first] { return std::move(first); });
  for (const Strategy strategy : others) attempt([&] { return Candidate(hamiltonian, as_given, strategy); });
  if (weighed.empty()) std::rethrow_exception(refusal);
  std::stable_sort(weighed.begin(), weighed.end(),
                   [](const Weighed& a, const Weighed& b) { return a.score() < b.score(); });
  return weighed;
}

std::string_view reason_against(const Weighed& other, const Weighed& best) {
  return other.operations >= best.operations ? "it costs more" : "it saves too little to make up for a larger error";
}

}  // namespace

// A user who names a scheme wants a splitting. So then H is not lifted whole, and a drift and a kick are not merged
// into a quadratic piece. Nor is H lifted whole if it has a callback, whose cost is not known.
std::vector<Strategy> alternatives(const Candidate& first, const Hamiltonian& hamiltonian,
                                   const SchemeRequest& request) {
  const Findings& found = first.findings;
  const bool named = request.scheme != nullptr;
  const bool has_callback = std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(),
                                        [](const Hamiltonian::Part& part) { return part.callback.has_value(); });
  std::vector<Strategy> strategies;
  if (found.quadratic_takes_rest || (found.quadratic_replaces_kick && !named)) {
    strategies.push_back(Strategy::quadratic);
  }
  if (found.has_monomials) strategies.push_back(Strategy::lift_rest);
  const bool may_collocate = !named && !first.model && suits_collocation(hamiltonian, first.plan.split_as_given);
  if ((found.is_scattered || !found.obstacle.empty()) && may_collocate && is_quick_to_compile(hamiltonian)) {
    strategies.push_back(Strategy::collocation);
  }
  if (found.is_scattered && !named && !has_callback) {
    strategies.push_back(first.model ? Strategy::loops_lift_all : Strategy::lift_all);
  }
  return strategies;
}

Plan best_plan(Candidate first, const std::vector<Strategy>& others, const Hamiltonian& hamiltonian,
               const SchemeRequest& request, bool has_variable_steps, std::vector<std::string>& reasons) {
  std::vector<Weighed> weighed = weigh(std::move(first), others, hamiltonian, request, has_variable_steps);
  reasons.push_back("chose " + weighed.front().summary());
  for (auto other = weighed.begin() + 1; other != weighed.end(); ++other) {
    reasons.push_back(fmt::format("not {}: {}", other->summary(), reason_against(*other, weighed.front())));
  }
  return std::move(weighed.front().candidate.plan);
}

}  // namespace contact
