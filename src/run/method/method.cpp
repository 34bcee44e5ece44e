#include "run/method/method.hpp"

#include <algorithm>

#include "backend/kernels.hpp"
#include "error/error.hpp"
#include "plan/compose/schedule.hpp"
#include "plan/derived/description.hpp"
#include "plan/derived/variation.hpp"
#include "run/host/floating_point.hpp"

namespace contact {
namespace {

// is_quick_to_carry has judged the size already, and in a way that does not depend on which parameters vary.
Backend backend_for_carrying(Backend asked) { return asked == Backend::automatic ? Backend::preferred : asked; }

}  // namespace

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

// With a tolerance, only `step` takes
// fixed steps, and its plan may have compensated sums, which a carrying program lacks.
std::shared_ptr<const Kernel> Method::carrying_kernel(const CarriedVariations& carried,
                                                      const std::vector<bool>& varying) const {
  if (tolerance_ || !is_quick_to_carry(plan_, carried)) return nullptr;
  return cached(carrying_kernels_, std::pair(carried, varying), 2, [&] {
    const Backend backend = backend_for_carrying(request_.backend);
    return contact::vector_kernel(carrying_program(make_plan(*request_.hamiltonian, plan_), carried, false), backend,
                                  Layout{varying});
  });
}

std::shared_ptr<const PilotSource> Method::carrying_pilot(const CarriedVariations& carried, bool of_ensemble) const {
  const bool can_steer = plan_.doubling ? carried.is_frame : plan_.collocation && plan_.collocation->chooses_steps();
  if (!can_steer || !is_quick_to_carry(plan_, carried)) return nullptr;
  return cached(carrying_pilots_, std::pair(carried, of_ensemble), 2, [&]() -> std::shared_ptr<const PilotSource> {
    const Plan plan = make_plan(*request_.hamiltonian, plan_);
    const Backend backend = backend_for_carrying(request_.backend);
    if (plan_.doubling) return doubling_kernel(carrying_doubling(plan, carried, order_), backend, of_ensemble);
    const Layout layout{{}, host_isa(), of_ensemble ? width_of(host_isa()) : 1};
    return contact::vector_kernel(carrying_program(plan, carried, true), backend, layout);
  });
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

std::shared_ptr<const Screen> Method::screen(const std::vector<std::string>& formulas, bool has_vectors) const {
  return cached(screens_, std::pair(formulas, has_vectors), 4,
                [&] { return Screen::of(formulas, *request_.hamiltonian, plan_, request_.backend, has_vectors); });
}

std::shared_ptr<const Screen> Method::sketch(const std::string& formula) const {
  return cached(sketches_, formula, 8,
                [&] { return Screen::sketch_of(formula, *request_.hamiltonian, plan_, request_.backend); });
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
