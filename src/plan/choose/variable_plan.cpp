#include "plan/choose/variable_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "options/table.hpp"
#include "plan/choose/candidate.hpp"
#include "plan/choose/collocation_choice.hpp"
#include "plan/collocation/collocation.hpp"

namespace contact {
namespace {

bool may_choose_collocation(const Hamiltonian& hamiltonian, const Options& options) {
  return suits_collocation(hamiltonian, options.get<Splitting>("split") == Splitting::as_given) &&
         !wants_loops(hamiltonian, options) && is_quick_to_compile(hamiltonian);
}

// A splitting is better than collocation if its whole step is exact.
std::optional<Plan> collocation_plan(const Hamiltonian& hamiltonian, const Options& options) {
  SchemeRequest request(options);
  request.order = request.order.value_or(kHighestOrder);
  if (request.scheme != nullptr || *request.order < kLeastOrderOfPilot ||
      !may_choose_collocation(hamiltonian, options) || has_exact_step(hamiltonian)) {
    return std::nullopt;
  }
  Candidate candidate(hamiltonian, false, Strategy::collocation);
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

// The time of a run with a splitting over that with collocation, for the same error. The numbers were fitted to
// fourteen Hamiltonians with n from 1 to 32, at the tolerances 1e-4, 1e-7 and 1e-10. It can be off by a factor of 3.
double relative_time(std::size_t n, double tolerance, bool of_ensemble) {
  return (of_ensemble ? 1.35 : 4) * std::pow(1e-7 / tolerance, 0.11) * std::pow(static_cast<double>(n), -0.2);
}

}  // namespace

Plan make_variable_plan(const Hamiltonian& hamiltonian, const Options& options, double tolerance, bool of_ensemble) {
  std::optional<Plan> whole = collocation_plan(hamiltonian, options);
  if (!whole) return usual_plan(hamiltonian, options, tolerance);
  const bool is_split_faster = relative_time(hamiltonian.dimension(), tolerance, of_ensemble) < 1;
  const bool has_kinks = has_kink_of_state(whole->pieces.front());
  const std::string_view use = of_ensemble ? "an ensemble" : "one trajectory";
  if ((is_split_faster || has_kinks) && !options.has("order")) {
    Plan split = usual_plan(hamiltonian, options, tolerance);
    const auto is_exact = [](const Piece& piece) { return piece.order == Piece::kExact; };
    if (has_kinks && std::all_of(split.pieces.begin(), split.pieces.end(), is_exact)) {
      split.reasons.emplace_back("not collocation: its equations are slow to solve where a step meets a kink");
      return split;
    }
    if (is_split_faster && split.may_double(hamiltonian, tolerance)) {
      split.reasons.push_back(fmt::format("not collocation: for {} at this tolerance, a splitting is faster", use));
      return split;
    }
  }
  whole->reasons.push_back(
      options.has("order") ? "chose collocation: at this order, its kernel can choose its own steps"
                           : fmt::format("chose collocation: for {} at this tolerance, no splitting is faster", use));
  return std::move(*whole);
}

std::optional<Plan> plan_of_order(const Hamiltonian& hamiltonian, Options options, int order) {
  if (order > kHighestOrderOfSplitting && !may_choose_collocation(hamiltonian, options)) return std::nullopt;
  try {
    options.set("order", std::to_string(order));
    return make_plan(hamiltonian, options);
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_OPTION && error.status() != CONTACT_ERROR_LIMIT) throw;
    return std::nullopt;
  }
}

}  // namespace contact
