#include "plan/choose/variable_plan.hpp"

#include <fmt/format.h>

#include <cmath>

#include "error/error.hpp"
#include "options/table.hpp"
#include "plan/choose/candidate.hpp"
#include "plan/choose/collocation_choice.hpp"
#include "plan/choose/cost.hpp"
#include "plan/collocation/collocation.hpp"
#include "plan/collocation/doubling.hpp"

namespace contact {
namespace {

// A splitting is better than collocation if its whole step is exact.
std::optional<Plan> collocation_plan(const Hamiltonian& hamiltonian, const Options& options) {
  SchemeRequest request(options);
  request.order = request.order.value_or(kHighestOrder);
  const bool as_given = options.get<Splitting>("split") == Splitting::as_given;
  if (request.scheme != nullptr || *request.order < kLeastOrderOfPilot || !suits_collocation(hamiltonian, as_given) ||
      wants_loops(hamiltonian, options) || !is_quick_to_compile(hamiltonian) || has_exact_step(hamiltonian)) {
    return std::nullopt;
  }
  Candidate candidate(hamiltonian, as_given, Strategy::collocation);
  candidate.complete(request);
  return std::move(candidate.plan);
}

// The plan that a fixed step would get, but with a higher order near round-off.
Plan usual_plan(const Hamiltonian& hamiltonian, const Options& options, double tolerance) {
  if (tolerance < kNeedsHighOrder && !options.has("order") && !options.has("scheme")) {
    if (std::optional<Plan> high = plan_of_order(hamiltonian, options, kHighOrder)) return std::move(*high);
  }
  return make_plan(hamiltonian, options);
}

// The time of a run with the splitting over that with collocation. docs/methods.md says how the numbers were fitted.
double relative_time(const Plan& split, const Plan& whole, double tolerance, bool of_ensemble) {
  const double handicap = (of_ensemble ? 20 : 60) * (split.scheme->structure == Structure::any ? 3 : 1);
  const auto steps = [tolerance](const Plan& plan) { return std::pow(1e-7 / tolerance, 1.0 / (plan.scheme->order + 1)); };
  return handicap * (operations_with_own_size(split) * steps(split)) / (operations_of(whole) * steps(whole));
}

}  // namespace

Plan make_variable_plan(const Hamiltonian& hamiltonian, const Options& options, double tolerance, bool of_ensemble) {
  std::optional<Plan> whole = collocation_plan(hamiltonian, options);
  if (!whole) return usual_plan(hamiltonian, options, tolerance);
  std::optional<Plan> split;
  if (tolerance >= kLeastToleranceOfDoubling) {
    split = plan_of_order(hamiltonian, options,
                          options.find<int>("order").value_or(tolerance < kNeedsHighOrder ? kHighOrder : kDefaultOrder));
  }
  if (!split || !split->may_double(hamiltonian, tolerance)) {
    whole->reasons.emplace_back("chose collocation, since no other plan could choose these steps within its kernel");
    return std::move(*whole);
  }
  double ratio = relative_time(*split, *whole, tolerance, of_ensemble);
  if (getenv("SPLIT")) fprintf(stderr, "[%s %.3f] ", split->scheme->name.c_str(), operations_with_own_size(*split) / operations_of(*whole)), ratio = atof(getenv("SPLIT"));  // TUNE
  const std::string_view use = of_ensemble ? "an ensemble" : "one trajectory";
  Plan& best = ratio < 1 ? *split : *whole;
  best.reasons.push_back(fmt::format("chose {}, since for {} at this tolerance {} would take about {:.2g} times as long",
                                     ratio < 1 ? "a splitting" : "collocation", use,
                                     ratio < 1 ? "collocation" : "a splitting", std::max(ratio, 1 / ratio)));
  return std::move(best);
}

std::optional<Plan> plan_of_order(const Hamiltonian& hamiltonian, Options options, int order) {
  try {
    options.set("order", std::to_string(order));
    return make_plan(hamiltonian, options);
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_OPTION && error.status() != CONTACT_ERROR_LIMIT) throw;
    return std::nullopt;
  }
}

}  // namespace contact
