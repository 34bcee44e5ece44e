#include "run/method.hpp"

#include <algorithm>

#include "error/error.hpp"
#include "plan/variation.hpp"
#include "run/floating_point.hpp"

namespace contact {
namespace {

Options integrator_options(std::string_view text) {
  return {text, "an integrator", {"order", "scheme", "split", "sums", "backend"}};
}

}  // namespace

Request::Request(const Hamiltonian& of, std::string_view given) : hamiltonian(std::make_shared<Hamiltonian>(of)) {
  const Options parsed = integrator_options(given);
  backend = read_backend(parsed);
  for (const std::string_view key : {"order", "scheme", "split", "sums"}) {
    if (const auto value = parsed.text(key)) options += fmt::format("{}={} ", key, *value);
  }
}

bool Request::leaves_order_open() const {
  const Options parsed = integrator_options(options);
  return !parsed.text("order") && !parsed.text("scheme");
}

Plan Request::plan(std::string_view more) const {
  const DefaultFloatingPoint environment;
  return make_plan(*hamiltonian, integrator_options(options + std::string(more)));
}

Backend read_backend(const Options& options) {
  const std::optional<std::string> named = options.choice("backend", {"auto", "jit", "interpreter"});
  if (named == "jit") return Backend::jit;
  return named == "interpreter" ? Backend::interpreter : Backend::automatic;
}

Method::Method(Request request, Plan plan) : request_(std::move(request)), plan_(std::move(plan)) {
  const DefaultFloatingPoint environment;
  scalar_kernel_ = plan_.loops ? std::make_shared<Kernel>(plan_.loops, request_.backend)
                               : Kernel::scalar(plan_.program, request_.backend);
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

}  // namespace contact
