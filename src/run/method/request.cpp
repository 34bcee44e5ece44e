#include "run/method/request.hpp"

#include <utility>

#include "error/error.hpp"
#include "run/host/floating_point.hpp"

namespace contact {

Request::Request(const Hamiltonian& of, Options given)
    : hamiltonian(std::make_shared<Hamiltonian>(of)),
      options(std::move(given)),
      backend(options.get<Backend>("backend")) {}

bool Request::leaves_order_open() const { return !options.has("order") && !options.has("scheme"); }

Request Request::with_tolerance(double of_step, bool keeps_order) const {
  Request request = *this;
  request.options.set("tolerance", fmt::format("{:.2g}", of_step));
  if (!keeps_order) {
    request.options.erase("order");
    request.options.erase("scheme");
  }
  return request;
}

// tolerance=auto is near round-off, unless the order is so low that this would take a million steps for each period.
std::optional<double> Request::tolerance_at(double order) const {
  const auto tolerance = options.find<StepTolerance>("tolerance");
  if (!tolerance) return std::nullopt;
  if (!tolerance->is_automatic) return tolerance->value;
  if (order >= 4) return order > 4 ? 1e-15 : 1e-14;
  return order >= 2 ? 1e-11 : 1e-7;
}

Plan Request::plan() const {
  const DefaultFloatingPoint environment;
  if (options.has("tolerance")) {
    if (std::optional<Plan> collocation = collocation_for_tolerance(*hamiltonian, options)) return std::move(*collocation);
  }
  if (tolerance_at(kHighOrder).value_or(1) < kNeedsHighOrder && leaves_order_open()) {
    if (std::optional<Plan> high = plan_at(kHighOrder)) return std::move(*high);
  }
  return make_plan(*hamiltonian, options);
}

std::optional<Plan> Request::plan_at(int order) const {
  const DefaultFloatingPoint environment;
  try {
    Options at_order = options;
    at_order.set("order", std::to_string(order));
    return make_plan(*hamiltonian, at_order);
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_OPTION && error.status() != CONTACT_ERROR_LIMIT) throw;
    return std::nullopt;
  }
}

}  // namespace contact
