#include "run/method/method.hpp"

#include <algorithm>

#include "backend/kernels.hpp"
#include "error/error.hpp"
#include "plan/compose/schedule.hpp"
#include "plan/derived/description.hpp"
#include "plan/derived/variation.hpp"
#include "run/host/floating_point.hpp"

namespace contact {

Method::Method(Request request, Plan plan)
    : request_(std::move(request)), plan_(std::move(plan)), order_(order_reached(*plan_.scheme, plan_.pieces)) {
  const DefaultFloatingPoint environment;
  tolerance_ = request_.tolerance_at(order_);
  switches_ = Switches::of(*request_.hamiltonian, plan_);
  plan_.make_ready(*request_.hamiltonian, tolerance_);
  scalar_kernel_ = contact::scalar_kernel(plan_.step(), request_.backend);
}

std::string Method::describe() const {
  return contact::describe(plan_) + (switches_ ? switches_->describe(tolerance_.has_value()) : "") +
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

std::shared_ptr<const Method> Method::for_ensemble() const {
  if (!tolerance_ || !plan_.collocation) return shared_from_this();
  const std::shared_ptr<const Method> other = cached(for_ensemble_, true, 1, [&] {
    Plan plan = request_.plan(true);
    return plan.strategy == Strategy::collocation ? nullptr : std::make_shared<Method>(request_, std::move(plan));
  });
  return other ? other : shared_from_this();
}

std::shared_ptr<const Kernel> Method::vector_kernel(const std::vector<bool>& varying) const {
  return cached(vector_kernels_, varying, 2, [&] { return scalar_kernel_->widened(varying); });
}

// Such a kernel gives each lane its own parameters, whichever of them vary.
std::shared_ptr<const PilotSource> Method::piloting_kernel(bool of_ensemble) const {
  if (plan_.doubling) {
    return cached(doubling_kernels_, of_ensemble, 2,
                  [&] { return doubling_kernel(plan_.doubling, request_.backend, of_ensemble); });
  }
  if (!plan_.collocation || !plan_.collocation->chooses_steps()) return nullptr;
  return of_ensemble ? vector_kernel(std::vector<bool>(plan_.graph().parameters().size())) : scalar_kernel_;
}

std::shared_ptr<const Kernel> Method::variational_kernel(const std::vector<std::size_t>& varied,
                                                         std::size_t columns) const {
  return cached(variational_kernels_, std::pair(varied, columns), 2, [&] {
    Layout layout{std::vector<bool>(plan_.graph().parameters().size())};
    layout.varying.resize(layout.varying.size() + varied.size(), true);
    layout.members = columns;
    return contact::vector_kernel(variational_program(make_plan(*request_.hamiltonian, plan_), varied),
                                  request_.backend, layout);
  });
}

std::vector<std::size_t> Method::physical_places() const {
  return *cached(physical_places_, true, 1, [&] {
    return std::make_shared<std::vector<std::size_t>>(
        contact::physical_places(make_plan(*request_.hamiltonian, plan_)));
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

std::shared_ptr<const HamiltonianFeatures> Method::hamiltonian_features() const {
  return cached(hamiltonian_features_, true, 1,
                [&] { return std::make_shared<HamiltonianFeatures>(*request_.hamiltonian, plan_); });
}

}  // namespace contact
