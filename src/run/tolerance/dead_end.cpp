#include "run/tolerance/dead_end.hpp"

#include <cmath>
#include <optional>
#include <utility>

#include "run/method/diagnosis.hpp"

namespace contact {
namespace {

// A value changes fast if, at its present rate, it would change by this many times itself in the longest step.
constexpr double kFast = 1e4;
constexpr double kNearOverflow = 1e150;  // the square of a larger value is close to overflowing

using Cause = std::pair<contact_status, std::string>;

std::string named(const VanishingBase& base) {
  return base.text.empty() ? "an expression in a sum" : fmt::format("\"{}\"", base.text);
}

// The error of the step of the kernel that has failed.
Error failure_of(const Attempt& attempt) {
  try {
    attempt.fail();
  } catch (const Error& error) {
    return error;
  }
}

// The component in [first, last) that has grown by the largest fraction, if any has grown by at least `share`.
std::optional<std::size_t> growing(const double* earlier, const double* now, std::size_t first, std::size_t last,
                                   double share) {
  std::optional<std::size_t> fastest;
  for (std::size_t i = first; i < last; ++i) {
    const double growth = now[i] / earlier[i] - 1;
    if (!(growth >= share)) continue;
    share = growth;
    fastest = i;
  }
  return fastest;
}

// Takes one step backwards, and compares the two states. A denominator of H, or the base of a power, that is rapidly
// vanishing is the likeliest cause. The next likeliest is a component of the state that is rapidly growing.
Cause cause_of(const Plan& plan, Attempt& attempt, const ParameterValues& parameters, const DeadEnd& end,
               contact_status failure) {
  double back = -std::copysign(end.pace.next, end.h);
  const auto step_back = [&] { return attempt.stepper().attempt(end.at.record, end.at.t, back); };
  const double* record = end.pace.longest > 0 ? step_back() : nullptr;
  // The size that was to be tried next may be too long for an implicit method.
  if (end.pace.longest > 0 && record == nullptr) {
    back /= 16;
    record = step_back();
  }
  const Point earlier = record == nullptr ? end.at : Point{end.at.t + back, record};
  const double share = record == nullptr ? 1 : std::min(kFast * std::abs(back) / end.pace.longest, 0.01);
  const std::optional<VanishingBase> base = attempt.features().vanishing(earlier, end.at, share, parameters);
  const std::size_t n = plan.graph().dimension();

  if (base && base->kind == VanishingBase::Kind::cancelling) {
    return {
        CONTACT_ERROR_TOLERANCE,
        fmt::format("the formula for H cancels to round-off near the zero of {}; write it another way", named(*base))};
  }
  if (base && base->kind == VanishingBase::Kind::pole) {
    return {CONTACT_ERROR_BLOW_UP, fmt::format("the run meets a singularity of H, where {} is zero", named(*base))};
  }
  if (base && failure != CONTACT_OK) {
    return {CONTACT_ERROR_NOT_FINITE, fmt::format("the run leaves the domain of H, where {} is zero", named(*base))};
  }
  if (base) {
    return {CONTACT_ERROR_TOLERANCE,
            fmt::format("the run sticks where {} is zero, and H is not smooth there", named(*base))};
  }
  std::optional<std::size_t> i = growing(earlier.record, end.at.record, 0, n, share);
  if (!i) i = growing(earlier.record, end.at.record, n, plan.has_poles() ? n + 1 : 2 * n + 1, share);
  if (i) {
    return {CONTACT_ERROR_BLOW_UP,
            fmt::format("the solution blows up: {} grows without bound", plan.graph().vocabulary().variable(*i))};
  }
  if (failure == CONTACT_OK) {
    return {CONTACT_ERROR_TOLERANCE,
            fmt::format("the steps have shrunk to {:.2g} and stay there, so H is singular there or not smooth, or its "
                        "rounding is larger than the tolerance",
                        std::abs(end.h))};
  }
  const bool is_huge = std::any_of(end.at.record, end.at.record + plan.state_size(),
                                   [](double value) { return std::abs(value) > kNearOverflow; });
  if (is_huge) return {CONTACT_ERROR_NOT_FINITE, "the solution has grown until it overflows"};
  if (failure == CONTACT_ERROR_NO_CONVERGENCE || failure == CONTACT_ERROR_SINGULAR) {
    return {failure, "the implicit equations of the step cannot be solved, however short the step is"};
  }
  return {failure, "H or one of its derivatives has no finite value there; check that they are defined"};
}

}  // namespace

Error dead_end_error(const Method& method, Attempt& attempt, const ParameterValues& parameters, const DeadEnd& end) {
  const contact_status failure = end.has_failed ? failure_of(attempt).status() : CONTACT_OK;
  // These messages name the true cause already.
  if (failure == CONTACT_ERROR_OUTSIDE_BOX || (end.has_failed && attempt.has_jacobian_failed())) {
    return failure_of(attempt);
  }
  const auto [status, cause] = cause_of(method.plan(), attempt, parameters, end, failure);
  return {status, "step from t = {:.15g} ({}) failed: {}", end.at.t, state_text(method.plan(), end.at.record), cause};
}

}  // namespace contact
