// The lifts that a user can ask for by name, and the options that go with them.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "lifts/lifts.hpp"
#include "options/options.hpp"

namespace contact {

struct Lift {
  // The last is the planner's alone: the formula of DOP853 at a fixed step.
  enum class Method : std::uint8_t { symplectic_euler, verlet, gauss, euler, rk4, adams, dop853, rk8 };

  Method method = Method::gauss;
  std::size_t substeps = 1;
  Route route = Route::forward;
  Tolerance tolerance;
};

std::string_view name_of(Lift::Method method);

// Whether the method needs a piece that is free of u, and whether it needs one that is affine in p. Gauss needs
// neither.
bool is_strict(Lift::Method method);
bool is_prolonged(Lift::Method method);

// The keys that read_lift reads.
std::vector<std::string_view> lift_keys();

std::size_t read_substeps(const Options& options, std::size_t least = 1, std::size_t by_default = 1);

// The lift that the options ask for, if any. Refuses an option that this lift would ignore.
std::optional<Lift> read_lift(const Options& options);

}  // namespace contact
