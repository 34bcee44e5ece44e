// The numerical methods by name, with what each asks of the piece that it integrates.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "geometry/classes.hpp"
#include "lifts/lifts.hpp"

namespace contact {

// rk8 is the formula of DOP853 at a fixed step.
enum class LiftMethod : std::uint8_t { symplectic_euler, verlet, gauss, euler, rk4, adams, dop853, rk8 };

struct NamedLift {
  LiftMethod method;
  std::string_view name;
  std::optional<Class> needs;
  bool is_offered = true;  // as a value of the option lift; otherwise only the planner chooses this method
};

inline constexpr std::array kNamedLifts{
    NamedLift{LiftMethod::symplectic_euler, "symplectic_euler", Class::strict},
    NamedLift{LiftMethod::verlet, "verlet", Class::strict},
    NamedLift{LiftMethod::gauss, "gauss", std::nullopt},
    NamedLift{LiftMethod::euler, "euler", Class::prolonged},
    NamedLift{LiftMethod::rk4, "rk4", Class::prolonged},
    NamedLift{LiftMethod::adams, "adams", Class::prolonged},
    NamedLift{LiftMethod::dop853, "dop853", Class::prolonged},
    NamedLift{LiftMethod::rk8, "rk8", Class::prolonged, false},
};

}  // namespace contact
