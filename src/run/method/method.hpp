// A method is a plan together with the request that led to it and the kernels that run it. An integrator shares its
// method with the ensembles that are made from it, so any thread may call these functions.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "plan/compose/carried.hpp"
#include "run/formulas/observables.hpp"
#include "run/formulas/rate_noise.hpp"
#include "run/formulas/screen.hpp"
#include "run/formulas/switches.hpp"
#include "run/method/request.hpp"

namespace contact {

class Method : public std::enable_shared_from_this<Method> {
 public:
  Method(Request request, Plan plan);

  const Request& request() const { return request_; }
  const Plan& plan() const { return plan_; }

  // The order that the steps really have. A lift of low order can keep it below the order of the scheme.
  double order() const { return order_; }

  // The tolerance for each step, or nothing if the steps are fixed.
  const std::optional<double>& tolerance() const { return tolerance_; }

  // The kinks, jumps and tables of H, or null if it has none.
  const Switches* switches() const { return switches_.get(); }

  // Describes the plan for the user, and the tolerance if there is one.
  std::string describe() const;

  const std::shared_ptr<const Kernel>& scalar_kernel() const { return scalar_kernel_; }

  // Everything below is made when it is first asked for, and the latest few of each kind are kept.

  // The method for an ensemble. Collocation gains less from an ensemble than a splitting does. So where the planner has
  // chosen it for a tolerance, it chooses again.
  std::shared_ptr<const Method> for_ensemble() const;

  // The kernel for an ensemble. `varying` says for each parameter whether it differs between the members.
  std::shared_ptr<const Kernel> vector_kernel(const std::vector<bool>& varying) const;

  // The kernel that chooses the steps of one trajectory or of an ensemble, or null if there is none.
  std::shared_ptr<const PilotSource> piloting_kernel(bool of_ensemble) const;

  // These two are like the two above, but each trajectory also carries these variations in its lane. They are null if
  // the kernel would be too large, or if the method has no such kernel.
  std::shared_ptr<const Kernel> carrying_kernel(const CarriedVariations& carried,
                                                const std::vector<bool>& varying) const;
  std::shared_ptr<const PilotSource> carrying_pilot(const CarriedVariations& carried, bool of_ensemble) const;

  // The kernel that carries a Jacobian, with one column in each lane. `varied` lists the parameters that have a column.
  std::shared_ptr<const Kernel> variational_kernel(const std::vector<std::size_t>& varied, std::size_t columns) const;

  // The places in the state of the physical variables (plan/derived/variation.hpp).
  std::vector<std::size_t> physical_places() const;

  // Evaluates these formulas at the states of a run. If there are none, it gives the state itself.
  Observer observer(std::optional<std::string_view> formulas) const;

  // The screen for the formulas of some events, and the sketch of one. Either is null if there can be none.
  std::shared_ptr<const Screen> screen(const std::vector<std::string>& formulas, bool has_vectors) const;
  std::shared_ptr<const Screen> sketch(const std::string& formula) const;

  // The functions that could hide something narrow between two samples, in the formula of an event and in H.
  std::shared_ptr<const Features> features(std::string_view formula) const;
  std::shared_ptr<const HamiltonianFeatures> hamiltonian_features() const;

 private:
  template <class Key, class Value>
  using Cache = std::vector<std::pair<Key, std::shared_ptr<const Value>>>;  // the latest first

  template <class Key, class Value, class Make>
  std::shared_ptr<const Value> cached(Cache<Key, Value>& cache, const Key& key, std::size_t most, Make make) const;

  Request request_;
  Plan plan_;
  double order_;
  std::optional<double> tolerance_;
  std::shared_ptr<const Switches> switches_;
  std::shared_ptr<const Kernel> scalar_kernel_;
  mutable std::mutex mutex_;
  mutable Cache<std::vector<bool>, Kernel> vector_kernels_;
  mutable Cache<bool, Method> for_ensemble_;  // null if that is this method
  mutable Cache<std::pair<std::vector<std::size_t>, std::size_t>, Kernel> variational_kernels_;
  mutable Cache<bool, std::vector<std::size_t>> physical_places_;
  mutable Cache<bool, PilotSource> doubling_kernels_;
  mutable Cache<std::pair<CarriedVariations, std::vector<bool>>, Kernel> carrying_kernels_;
  mutable Cache<std::pair<CarriedVariations, bool>, PilotSource> carrying_pilots_;
  mutable Cache<std::pair<std::vector<std::string>, bool>, Screen> screens_;
  mutable Cache<std::string, Screen> sketches_;
  mutable Cache<std::string, Observables> observables_;
  mutable Cache<std::string, Features> features_;
  mutable Cache<bool, HamiltonianFeatures> hamiltonian_features_;
};

}  // namespace contact
