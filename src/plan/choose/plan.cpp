#include "plan/choose/plan.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "plan/choose/weighing.hpp"

namespace contact {
namespace {

// None if the sums are to be written out. A reason then says why, if there was a choice.
std::optional<Plan> looped_plan(const Hamiltonian& hamiltonian, const Options& options, bool as_given,
                                const SchemeRequest& request, std::vector<std::string>& reasons) {
  const auto sums = options.get<SumsAs>("sums");
  const bool are_long = std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(),
                                    [](const Hamiltonian::Part& part) { return part.has_long_sums; });
  if (sums == SumsAs::written_out || (sums == SumsAs::automatic && !are_long)) return std::nullopt;
  try {
    Candidate candidate(hamiltonian, as_given, Strategy::loops);
    candidate.complete(request);
    candidate.plan.reasons = {"the sums stay loops, and part into functions of x and of p"};
    return std::move(candidate.plan);
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
    if (sums == SumsAs::loops) throw Error(CONTACT_ERROR_OPTION, "sums=loop cannot be had, since {}", error.what());
    reasons.push_back(fmt::format("the sums are written out, since {}", error.what()));
    return std::nullopt;
  }
}

}  // namespace

void require_written_out(const Plan& plan, std::string_view what) {
  if (!plan.loops) return;
  throw Error(CONTACT_ERROR_UNSUPPORTED, "{} needs the sums written out; create the integrator with sums=unroll", what);
}

Plan make_plan(const Hamiltonian& hamiltonian, const Options& options) {
  const SchemeRequest request(options);
  const bool as_given = options.get<Splitting>("split") == Splitting::as_given;
  if (hamiltonian.parts().empty()) {
    throw Error(CONTACT_ERROR_ARGUMENT, "the Hamiltonian is empty; add a piece to it first");
  }
  std::vector<std::string> reasons;
  if (std::optional<Plan> looped = looped_plan(hamiltonian, options, as_given, request, reasons))
    return std::move(*looped);
  Candidate first(hamiltonian, as_given, Strategy::families);
  const Findings found = first.findings;
  const std::vector<Strategy> others = alternatives(found, hamiltonian, request);
  if (!found.obstacle.empty()) reasons.push_back(found.obstacle + ", so a lift is needed");
  Plan plan;
  if (others.empty()) {
    first.complete(request);
    plan = std::move(first.plan);
    if (found.obstacle.empty() && found.has_split) {
      reasons.emplace_back("the terms fall into families with exact flows");
    }
  } else {
    plan = best_plan(std::move(first), others, hamiltonian, request, options.has("tolerance"), reasons);
  }
  plan.reasons.insert(plan.reasons.begin(), reasons.begin(), reasons.end());
  if (plan.reasons.empty()) plan.reasons.emplace_back("the pieces are those that were given");
  return plan;
}

Plan make_plan(const Hamiltonian& hamiltonian, const Decisions& decisions) {
  Candidate candidate(hamiltonian, decisions.split_as_given, decisions.strategy);
  candidate.complete(SchemeRequest(*decisions.scheme));
  candidate.plan.reasons = decisions.reasons;
  return std::move(candidate.plan);
}

}  // namespace contact
