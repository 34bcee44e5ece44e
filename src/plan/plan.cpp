#include "plan/plan.hpp"

#include <algorithm>
#include <exception>

#include "error/error.hpp"
#include "plan/candidate.hpp"
#include "plan/cost.hpp"
#include "plan/schedule.hpp"

namespace contact {
namespace {

// A scheme that is named is a wish to split. And the cost of a callback is not known, so none is lifted that need not
// be.
std::vector<Strategy> alternatives(const Findings& found, const Hamiltonian& hamiltonian,
                                   const SchemeRequest& request) {
  const bool named = request.scheme != nullptr;
  const bool has_callback = std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(),
                                        [](const Hamiltonian::Part& part) { return part.callback.has_value(); });
  std::vector<Strategy> strategies;
  if (found.quadratic_takes_rest || (found.quadratic_replaces_kick && !named)) {
    strategies.push_back(Strategy::quadratic);
  }
  if (found.has_monomials) strategies.push_back(Strategy::lift_rest);
  if (found.is_scattered && !named && !has_callback) strategies.push_back(Strategy::lift_all);
  return strategies;
}

struct Weighed {
  // With variable steps, the coefficients are computed anew for each. One exact flow needs few steps all the same.
  Weighed(Candidate from, bool has_variable_steps)
      : candidate(std::move(from)), operations(operations_of(candidate.plan.program)) {
    if (has_variable_steps && handicap() > 1) operations += operations_for_new_step_size(candidate.plan);
  }

  // A method further down this list needs more steps for the same error, or can fail in more ways, so its
  // operations count for more.
  double handicap() const {
    const Plan& plan = candidate.plan;
    if (!candidate.lifts() && plan.pieces.size() == 1 && !reads_shared_clock(plan.pieces)) return 1;  // an exact step
    if (plan.scheme->structure != Structure::any) return 3;
    if (!candidate.lifts()) return 9;
    if (candidate.plan.strategy == Strategy::lift_all) return 54;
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
    if (candidate.plan.strategy == Strategy::lift_all) what = "one lift of all the terms";
    const std::size_t count = candidate.plan.pieces.size();
    return fmt::format("{} ({} piece{}, about {:.0f} operations a step)", what, count, count == 1 ? "" : "s",
                       operations);
  }

  Candidate candidate;
  double operations;
};

// One that the options rule out, or that is too large, is left out, unless all are.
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

// None if the sums are to be written out. A reason then says why, if there was a choice.
std::optional<Plan> looped_plan(const Hamiltonian& hamiltonian, const Options& options, bool as_given,
                                const SchemeRequest& request, std::vector<std::string>& reasons) {
  const std::string sums = options.choice("sums", {"auto", "loop", "unroll"}).value_or("auto");
  const bool are_long = std::any_of(hamiltonian.parts().begin(), hamiltonian.parts().end(),
                                    [](const Hamiltonian::Part& part) { return part.has_long_sums; });
  if (sums == "unroll" || (sums == "auto" && !are_long)) return std::nullopt;
  try {
    Candidate candidate(hamiltonian, as_given, Strategy::loops);
    candidate.complete(request);
    candidate.plan.reasons = {"the sums stay loops, and part into functions of x and of p"};
    return std::move(candidate.plan);
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_UNSUPPORTED) throw;
    if (sums == "loop") throw Error(CONTACT_ERROR_OPTION, "sums=loop cannot be had, since {}", error.what());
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
  const bool as_given = options.choice("split", {"auto", "given"}) == "given";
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
  if (others.empty()) {
    first.complete(request);
    if (found.obstacle.empty() && found.has_split) {
      reasons.emplace_back("the terms fall into families with exact flows");
    }
  } else {
    std::vector<Weighed> weighed =
        weigh(std::move(first), others, hamiltonian, request, options.text("tolerance").has_value());
    reasons.push_back("chose " + weighed.front().summary());
    for (auto other = weighed.begin() + 1; other != weighed.end(); ++other) {
      reasons.push_back(fmt::format("not {}: {}", other->summary(), reason_against(*other, weighed.front())));
    }
    first = std::move(weighed.front().candidate);
  }
  Plan plan = std::move(first.plan);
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
