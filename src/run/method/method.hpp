// A plan with what it was made from, and its kernels. An integrator shares it with the ensembles made from it.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "run/formulas/observables.hpp"
#include "run/formulas/rate_noise.hpp"
#include "run/method/request.hpp"

namespace contact {

class Method {
 public:
  Method(Request request, Plan plan);

  const Request& request() const { return request_; }
  const Plan& plan() const { return plan_; }

  // That which the steps reach.
  double order() const { return order_; }

  // Of each step, if the run chooses its own.
  const std::optional<double>& tolerance() const { return tolerance_; }

  // The plan, and the tolerance if there is one.
  std::string describe() const;

  const std::shared_ptr<const Kernel>& scalar_kernel() const { return scalar_kernel_; }

  // These are made on first use, and the latest few are kept.
  std::shared_ptr<const Kernel> vector_kernel(const std::vector<bool>& varying) const;

  // Of the variational program, with a lane for each column of the Jacobian.
  std::shared_ptr<const Kernel> variational_kernel(const std::vector<std::size_t>& varied) const;

  // With no formulas, it observes the state.
  Observer observer(std::optional<std::string_view> formulas) const;

  // The functions in an event's formula that can hide something, and the same for H.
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
  std::shared_ptr<const Kernel> scalar_kernel_;
  mutable std::mutex mutex_;
  mutable Cache<std::vector<bool>, Kernel> vector_kernels_;
  mutable Cache<std::vector<std::size_t>, Kernel> variational_kernels_;
  mutable Cache<std::string, Observables> observables_;
  mutable Cache<std::string, Features> features_;
  mutable Cache<bool, HamiltonianFeatures> hamiltonian_features_;
};

}  // namespace contact
