// A plan with what it was made from, and its kernels. An integrator shares it with the ensembles made from it.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "backend/kernel.hpp"
#include "plan/plan.hpp"
#include "run/observables.hpp"

namespace contact {

// What the user asked for.
struct Request {
  // From the options of an integrator.
  Request(const Hamiltonian& of, std::string_view given);

  // Whether the library may choose the order.
  bool leaves_order_open() const;

  // With these options beside the user's.
  Plan plan(std::string_view more = "") const;

  std::shared_ptr<const Hamiltonian> hamiltonian;
  std::string options;  // those that shape the plan
  Backend backend;
};

Backend read_backend(const Options& options);

class Method {
 public:
  Method(Request request, Plan plan);

  const Request& request() const { return request_; }
  const Plan& plan() const { return plan_; }
  const std::shared_ptr<const Kernel>& scalar_kernel() const { return scalar_kernel_; }

  // These are made on first use, and the latest few are kept.
  std::shared_ptr<const Kernel> vector_kernel(const std::vector<bool>& varying) const;

  // Of the variational program, with a lane for each column of the Jacobian.
  std::shared_ptr<const Kernel> variational_kernel(const std::vector<std::size_t>& varied) const;

  // With no formulas, it observes the state.
  Observer observer(std::optional<std::string_view> formulas) const;

 private:
  template <class Key, class Value>
  using Cache = std::vector<std::pair<Key, std::shared_ptr<const Value>>>;  // the latest first

  template <class Key, class Value, class Make>
  std::shared_ptr<const Value> cached(Cache<Key, Value>& cache, const Key& key, std::size_t most, Make make) const;

  Request request_;
  Plan plan_;
  std::shared_ptr<const Kernel> scalar_kernel_;
  mutable std::mutex mutex_;
  mutable Cache<std::vector<bool>, Kernel> vector_kernels_;
  mutable Cache<std::vector<std::size_t>, Kernel> variational_kernels_;
  mutable Cache<std::string, Observables> observables_;
};

}  // namespace contact
