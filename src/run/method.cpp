#include "run/method.hpp"

#include <algorithm>
#include <cmath>

#include "error/error.hpp"
#include "plan/compensation.hpp"
#include "plan/schedule.hpp"
#include "plan/variation.hpp"
#include "run/floating_point.hpp"

namespace contact {
namespace {

// Below these tolerances, order 8 is quicker than the default, and the roundings of the substeps begin to count.
constexpr double kNeedsHighOrder = 1e-8;
constexpr double kNeedsCompensation = 1e-14;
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

Method::Method(Request request, Plan plan)
    : request_(std::move(request)), plan_(std::move(plan)), order_(order_reached(*plan_.scheme, plan_.pieces)) {
  const DefaultFloatingPoint environment;
  tolerance_ = read_tolerance(integrator_options(request_.options), order_);
  if (tolerance_.value_or(1) < kNeedsCompensation && !plan_.loops) compensate(plan_.program, plan_.state_size());
  scalar_kernel_ = plan_.loops ? std::make_shared<Kernel>(plan_.loops, request_.backend)
                               : Kernel::scalar(plan_.program, request_.backend);
}

std::string Method::describe() const {
  return contact::describe(plan_) +
         (tolerance_ ? fmt::format("tolerance: {} for each step, which the run chooses\n", *tolerance_) : "");
}

template <class Key, class Value, class Make>
std::shared_ptr<const Value> Method::cached(Cache<Key, Value>& cache, const Key& key, std::size_t most,
                                            Make make) const {
  const std::lock_guard lock(mutex_);
  const auto found = std::find_if(cache.begin(), cache.end(), [&key](const auto& entry) { return entry.first == key; });
  if (found != cache.end()) {
    std::rotate(cache.begin(), found, found + 1);
  } else {
    const DefaultFloatingPoint environment;
    cache.emplace(cache.begin(), key, make());
    if (cache.size() > most) cache.pop_back();
  }
  return cache.front().second;
}

std::shared_ptr<const Kernel> Method::vector_kernel(const std::vector<bool>& varying) const {
  if (plan_.loops) return scalar_kernel_;
  return cached(vector_kernels_, varying, 2,
                [&] { return scalar_kernel_->widened(plan_.program, request_.backend, varying); });
}

std::shared_ptr<const Kernel> Method::variational_kernel(const std::vector<std::size_t>& varied) const {
  require_written_out(plan_, "a Jacobian");
  return cached(variational_kernels_, varied, 2, [&] {
    std::vector<bool> varying(plan_.graph().parameters().size());
    varying.resize(varying.size() + varied.size(), true);
    return std::make_shared<Kernel>(variational_program(make_plan(*request_.hamiltonian, plan_), varied),
                                    request_.backend, varying, host_isa(), width_of(host_isa()),
                                    plan_.state_size() + varied.size());
  });
}

Observer Method::observer(std::optional<std::string_view> formulas) const {
  if (!formulas) return {nullptr, plan_.state_size()};
  const auto parse = [&] { return std::make_shared<Observables>(*formulas, *request_.hamiltonian, plan_); };
  return {cached(observables_, std::string(*formulas), 8, parse), plan_.state_size()};
}

std::shared_ptr<const Features> Method::features(std::string_view formula) const {
  return cached(features_, std::string(formula), 8,
                [&] { return std::make_shared<Features>(formula, *request_.hamiltonian, plan_); });
}

std::shared_ptr<const Terrain> Method::terrain() const {
  return cached(terrain_, true, 1, [&] { return std::make_shared<Terrain>(*request_.hamiltonian, plan_); });
}

}  // namespace contact
