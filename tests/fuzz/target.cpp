#include "target.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

namespace contact::fuzz {
namespace {

constexpr std::int64_t kMostMoved = 200;  // positions, or members

bool are_finite(const std::vector<double>& z) {
  return std::all_of(z.begin(), z.end(), [](double value) { return std::isfinite(value); });
}

}  // namespace

void require(bool condition, const char* promise) {
  if (condition) return;
  static_cast<void>(std::fprintf(stderr, "broken: %s. The last error is: %s\n", promise, contact_last_error()));
  std::abort();
}

bool succeeded(contact_status status) {
  require(status != CONTACT_ERROR_INTERNAL, "no input is a fault of the library");
  require(status == CONTACT_OK || *contact_last_error() != '\0', "a failure has a message");
  return status == CONTACT_OK;
}

void run(const contact_hamiltonian* hamiltonian, const std::string& options) {
  contact_integrator* integrator = nullptr;
  if (!succeeded(contact_integrator_create(hamiltonian, options.c_str(), &integrator))) return;
  for (const char* name : {"a", "b", "gamma"}) succeeded(contact_integrator_set_parameter(integrator, name, 0.3));
  std::int64_t n = 0;
  contact_integrator_get_size(integrator, "n", &n);
  const std::vector<double> z(static_cast<std::size_t>(2 * n + 1), 0.5);
  succeeded(contact_integrator_set_parameter_array(integrator, "m", z.data(), n));
  require(succeeded(contact_integrator_set_state(integrator, 0, z.data(), 2 * n + 1)), "a finite state is taken");
  use(integrator);

  contact_ensemble* ensemble = nullptr;
  if (succeeded(contact_ensemble_create(integrator, 1, nullptr, &ensemble))) {
    succeeded(contact_ensemble_set_states(ensemble, 0, z.data(), 2 * n + 1));
    use(ensemble);
  }
  contact_ensemble_free(ensemble);
  contact_integrator_free(integrator);
}

void use(contact_integrator* integrator) {
  std::array<char, 64> text{};
  std::int64_t n = 0;
  succeeded(contact_integrator_describe(integrator, text.data(), text.size(), &n));
  contact_integrator_get_size(integrator, "n", &n);
  if (n > kMostMoved) return;
  succeeded(contact_integrator_step(integrator, 0.01, 2));
  std::vector<double> z(static_cast<std::size_t>(2 * n + 1));
  double t = 0;
  if (!succeeded(contact_integrator_get_state(integrator, &t, z.data(), 2 * n + 1))) return;
  require(are_finite(z) && std::isfinite(t), "a state is finite");
  succeeded(contact_integrator_get_lyapunov(integrator, z.data(), 2 * n + 1));
  succeeded(contact_integrator_evaluate(integrator, "H", &t, 1));
}

void use(contact_ensemble* ensemble) {
  std::int64_t n = 0;
  std::int64_t members = 0;
  succeeded(contact_ensemble_describe(ensemble, nullptr, 0, &n));
  contact_ensemble_get_size(ensemble, "n", &n);
  contact_ensemble_get_size(ensemble, "members", &members);
  if (n > kMostMoved || members > kMostMoved) return;
  succeeded(contact_ensemble_step(ensemble, 0.01, 1));
  std::vector<double> z(static_cast<std::size_t>(members * (2 * n + 1)));
  double t = 0;
  if (!succeeded(contact_ensemble_get_states(ensemble, &t, z.data(), members * (2 * n + 1)))) return;
  require(are_finite(z) && std::isfinite(t), "states are finite");
  succeeded(contact_ensemble_get_times(ensemble, z.data(), members));
  require(are_finite(z), "times are finite");
}

}  // namespace contact::fuzz
