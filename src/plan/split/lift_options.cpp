#include "plan/split/lift_options.hpp"

#include <algorithm>
#include <array>

#include "geometry/classes.hpp"

namespace contact {
namespace {

using Method = Lift::Method;

constexpr std::int64_t kMaxSubsteps = 1000;
constexpr std::size_t kAdamsSubsteps = 8;

struct NamedLift {
  Method method;
  std::string_view name;
  std::optional<Class> needs;
};

constexpr std::array<NamedLift, 8> kLifts{{{Method::symplectic_euler, "symplectic_euler", Class::strict},
                                           {Method::verlet, "verlet", Class::strict},
                                           {Method::gauss, "gauss", std::nullopt},
                                           {Method::euler, "euler", Class::prolonged},
                                           {Method::rk4, "rk4", Class::prolonged},
                                           {Method::adams, "adams", Class::prolonged},
                                           {Method::dop853, "dop853", Class::prolonged},
                                           {Method::rk8, "rk8", Class::prolonged}}};

const NamedLift& entry_of(Method method) {
  return *std::find_if(kLifts.begin(), kLifts.end(), [method](const NamedLift& lift) { return lift.method == method; });
}

std::vector<std::string_view> method_names() {
  std::vector<std::string_view> names;
  for (const NamedLift& lift : kLifts) {
    if (lift.method != Method::rk8) names.push_back(lift.name);
  }
  return names;
}

}  // namespace

std::string_view name_of(Method method) { return entry_of(method).name; }

bool is_strict(Method method) { return entry_of(method).needs == Class::strict; }
bool is_prolonged(Method method) { return entry_of(method).needs == Class::prolonged; }

std::vector<std::string_view> lift_keys() { return {"lift", "substeps", "jacobian", "rtol", "atol"}; }

std::size_t read_substeps(const Options& options, std::size_t least, std::size_t by_default) {
  const auto given = options.integer("substeps", static_cast<std::int64_t>(least), kMaxSubsteps);
  return given ? static_cast<std::size_t>(*given) : by_default;
}

std::optional<Lift> read_lift(const Options& options) {
  const std::optional<std::string> name = options.choice("lift", method_names());
  if (!name) {
    for (const std::string_view key : lift_keys()) {
      if (key != "substeps" || !options.text("gadget")) options.forbid(key, "belongs to a lift; give lift= too");
    }
    return std::nullopt;
  }
  Lift lift;
  lift.method = kLifts[index_among(*name, method_names(), "lift")].method;
  lift.substeps =
      lift.method == Method::adams ? read_substeps(options, kMinAdamsSubsteps, kAdamsSubsteps) : read_substeps(options);
  if (!is_prolonged(lift.method)) options.forbid("jacobian", "is for the lifts euler, rk4, adams and dop853");
  if (options.choice("jacobian", {"forward", "adjoint"}) == "adjoint") lift.route = Route::adjoint;
  for (const char* key : {"rtol", "atol"}) {
    if (lift.method != Method::dop853) options.forbid(key, "is for lift=dop853");
  }
  lift.tolerance.relative = options.number("rtol", 1e-15, 1).value_or(lift.tolerance.relative);
  lift.tolerance.absolute = options.number("atol", 0, 1e300).value_or(lift.tolerance.absolute);
  return lift;
}

}  // namespace contact
