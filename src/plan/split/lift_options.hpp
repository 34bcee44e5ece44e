// The lifts that a user can ask for by name, and the options that go with them.
#pragma once

#include <optional>
#include <string_view>

#include "lifts/named_lifts.hpp"
#include "options/options.hpp"

namespace contact {

struct Lift {
  using Method = LiftMethod;

  Method method = Method::gauss;
  std::size_t substeps = 1;
  Route route = Route::forward;
  Tolerance tolerance;
  Damping damping = Damping::integrated;
};

std::string_view name_of(Lift::Method method);

// Whether the method needs a piece that is free of u, and whether it needs one that is affine in p. Gauss needs
// neither.
bool is_strict(Lift::Method method);
bool is_prolonged(Lift::Method method);

// The lift that the options ask for, if any. Refuses an option that this lift would ignore.
std::optional<Lift> read_lift(const Options& options);

}  // namespace contact
