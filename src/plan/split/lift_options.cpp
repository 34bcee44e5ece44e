#include "plan/split/lift_options.hpp"

#include <algorithm>

#include "error/error.hpp"

namespace contact {
namespace {

using Method = Lift::Method;

const NamedLift& entry_of(Method method) {
  return *std::find_if(kNamedLifts.begin(), kNamedLifts.end(),
                       [method](const NamedLift& lift) { return lift.method == method; });
}

}  // namespace

std::string_view name_of(Method method) { return entry_of(method).name; }

bool is_strict(Method method) { return entry_of(method).needs == Class::strict; }
bool is_prolonged(Method method) { return entry_of(method).needs == Class::prolonged; }

std::optional<Lift> read_lift(const Options& options) {
  const auto method = options.find<Method>("lift");
  if (!method) return std::nullopt;
  Lift lift;
  lift.method = *method;
  const bool is_adams = lift.method == Method::adams;
  lift.substeps = options.find<std::size_t>("substeps").value_or(is_adams ? kAdamsSubsteps : lift.substeps);
  if (is_adams && lift.substeps < kMinAdamsSubsteps) {
    throw Error(CONTACT_ERROR_OPTION, "with lift=adams the option substeps takes a whole number from {} on, not {}",
                kMinAdamsSubsteps, lift.substeps);
  }
  if (!is_prolonged(lift.method)) options.forbid("jacobian", "is for the lifts euler, rk4, adams and dop853");
  lift.route = options.get<Route>("jacobian");
  const auto tolerance = [&](std::string_view key) {
    if (lift.method != Method::dop853) options.forbid(key, "is for lift=dop853");
    return options.get<double>(key);
  };
  lift.tolerance = {tolerance("rtol"), tolerance("atol")};
  return lift;
}

}  // namespace contact
