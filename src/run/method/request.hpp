// What the user asked for when they made an integrator: the Hamiltonian and the options.
#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "backend/execute/kernel.hpp"
#include "plan/choose/plan.hpp"

namespace contact {

struct Request {
  Request(const Hamiltonian& of, Options given);
  Request(const Hamiltonian& of, std::string_view given) : Request(of, Options(given, OptionsOf::integrator)) {}

  // Whether the library may choose the order.
  bool leaves_order_open() const;

  // A copy of this request with a tolerance for each step. Unless `keeps_order` is set, the library is free to choose
  // the order again.
  Request with_tolerance(double of_step, bool keeps_order) const;

  // The tolerance of each step for a method of this order, or none if the steps are fixed.
  std::optional<double> tolerance_at(double order) const;

  // The best plan. With a tolerance, that for an ensemble may differ from that for one trajectory.
  Plan plan(bool of_ensemble = false) const;

  // The best plan of this order for a fixed step, if there is one.
  std::optional<Plan> plan_at(int order) const;

  std::shared_ptr<const Hamiltonian> hamiltonian;
  Options options;
  Backend backend;  // it starts as the option backend
};

}  // namespace contact
