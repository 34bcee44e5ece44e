#include "run/method/request.hpp"

#include <cmath>

#include "error/error.hpp"
#include "run/host/floating_point.hpp"

namespace contact {
namespace {

// Below this tolerance, order 8 is quicker than the default.
constexpr double kNeedsHighOrder = 1e-8;
constexpr int kHighOrder = 8;

Options integrator_options(std::string_view text) {
  return {text, "an integrator", {"order", "scheme", "split", "sums", "backend", "tolerance"}};
}

std::string text_of(const Options& options, std::initializer_list<std::string_view> keys) {
  std::string text;
  for (const std::string_view key : keys) {
    if (const auto value = options.text(key)) text += fmt::format("{}={} ", key, *value);
  }
  return text;
}

// tolerance=auto is near round-off, unless the order is so low that this would take a million steps for each period.
std::optional<double> read_tolerance(const Options& options, double order = kHighOrder) {
  const std::optional<std::string> given = options.text("tolerance");
  if (given == "auto") {
    if (order >= 4) return order > 4 ? 1e-15 : 1e-14;
    return order >= 2 ? 1e-11 : 1e-7;
  }
  try {
    return options.number("tolerance", kLeastTolerance, std::nextafter(1.0, 0));
  } catch (const Error&) {
    throw Error(CONTACT_ERROR_OPTION,
                "the option tolerance takes auto, or a number below 1 and at least {}, which is round-off; not \"{}\"",
                kLeastTolerance, excerpt(given.value_or("")));
  }
}

}  // namespace

Request::Request(const Hamiltonian& of, std::string_view given) : hamiltonian(std::make_shared<Hamiltonian>(of)) {
  const Options parsed = integrator_options(given);
  backend = read_backend(parsed);
  options = text_of(parsed, {"order", "scheme", "split", "sums", "tolerance"});
}

bool Request::leaves_order_open() const { return text_of(integrator_options(options), {"order", "scheme"}).empty(); }

Request Request::with_tolerance(double of_step, bool keeps_order) const {
  const Options parsed = integrator_options(options);
  Request request = *this;
  request.options = fmt::format("{}{}tolerance={:.2g} ", keeps_order ? text_of(parsed, {"order", "scheme"}) : "",
                                text_of(parsed, {"split", "sums"}), of_step);
  return request;
}

std::optional<double> Request::tolerance_at(double order) const {
  return read_tolerance(integrator_options(options), order);
}

Plan Request::plan() const {
  const DefaultFloatingPoint environment;
  const Options parsed = integrator_options(options);
  if (read_tolerance(parsed).value_or(1) < kNeedsHighOrder && leaves_order_open()) {
    if (std::optional<Plan> high = plan_at(kHighOrder)) return std::move(*high);
  }
  return make_plan(*hamiltonian, parsed);
}

std::optional<Plan> Request::plan_at(int order) const {
  const DefaultFloatingPoint environment;
  try {
    return make_plan(*hamiltonian, integrator_options(fmt::format("{}order={}", options, order)));
  } catch (const Error& error) {
    if (error.status() != CONTACT_ERROR_OPTION && error.status() != CONTACT_ERROR_LIMIT) throw;
    return std::nullopt;
  }
}

Backend read_backend(const Options& options) {
  const std::optional<std::string> named = options.choice("backend", {"auto", "jit", "interpreter"});
  if (named == "jit") return Backend::jit;
  return named == "interpreter" ? Backend::interpreter : Backend::automatic;
}

}  // namespace contact
