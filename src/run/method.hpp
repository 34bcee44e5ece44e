// A plan with its kernels. An integrator shares it with the ensembles made from it.
#pragma once

#include <memory>
#include <mutex>
#include <string_view>
#include <vector>

#include "backend/kernel.hpp"
#include "plan/plan.hpp"

namespace contact {

class Method {
 public:
  // Takes the options of an integrator.
  Method(const Hamiltonian& hamiltonian, std::string_view options);

  const Plan& plan() const { return plan_; }
  const std::shared_ptr<const Kernel>& scalar_kernel() const { return scalar_kernel_; }

  // Compiles on first use. The kernel for shared parameters and the latest for varying ones are kept.
  std::shared_ptr<const Kernel> vector_kernel(const std::vector<bool>& varying) const;

 private:
  struct Cached {
    std::vector<bool> varying;
    std::shared_ptr<const Kernel> kernel;
  };

  Plan plan_;
  std::shared_ptr<const Kernel> scalar_kernel_;
  mutable std::mutex mutex_;
  mutable Cached for_shared_;
  mutable Cached for_varying_;
};

}  // namespace contact
