#include "run/method/request.hpp"

#include <utility>

#include "error/error.hpp"
#include "formula/tables.hpp"
#include "plan/choose/variable_plan.hpp"
#include "run/host/floating_point.hpp"

namespace contact {

Request::Request(const Hamiltonian& of, Options given)
    : hamiltonian(std::make_shared<Hamiltonian>(of)),
      options(std::move(given)),
      backend(options.get<Backend>("backend")) {
  require_points(*of.vocabulary());
}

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

Plan Request::plan(bool of_ensemble) const {
  const DefaultFloatingPoint environment;
  const std::optional<double> tolerance = tolerance_at(kHighOrder);
  return tolerance ? make_variable_plan(*hamiltonian, options, *tolerance, of_ensemble)
                   : make_plan(*hamiltonian, options);
}

std::optional<Plan> Request::plan_at(int order) const {
  const DefaultFloatingPoint environment;
  return plan_of_order(*hamiltonian, options, order);
}

}  // namespace contact
