#include "run/method.hpp"

#include <algorithm>

#include "run/floating_point.hpp"

namespace contact {

Method::Method(const Hamiltonian& hamiltonian, std::string_view options) {
  const DefaultFloatingPoint environment;
  const Options given(options, "an integrator", {"order", "scheme", "split", "backend"});
  const std::optional<std::string> named = given.choice("backend", {"auto", "jit", "interpreter"});
  Backend backend = Backend::automatic;
  if (named == "jit") backend = Backend::jit;
  if (named == "interpreter") backend = Backend::interpreter;
  plan_ = make_plan(hamiltonian, given);
  scalar_kernel_ = Kernel::scalar(plan_.program, backend);
}

std::shared_ptr<const Kernel> Method::vector_kernel(const std::vector<bool>& varying) const {
  const DefaultFloatingPoint environment;
  const std::lock_guard lock(mutex_);
  Cached& cached = std::find(varying.begin(), varying.end(), true) == varying.end() ? for_shared_ : for_varying_;
  if (!cached.kernel || cached.varying != varying) {
    // The choice between the back ends is made once, so that no member's result depends on which parameters vary.
    const Backend backend = scalar_kernel_->machine_code() ? Backend::jit : Backend::interpreter;
    cached = {varying, Kernel::vector(plan_.program, backend, varying)};
  }
  return cached.kernel;
}

}  // namespace contact
