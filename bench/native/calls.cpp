// libcontact through its C interface, as a user's program calls it, and the callbacks that such a program would give.
#include <cmath>
#include <string_view>

#include "equations.hpp"

namespace {

contact_status duffing(void* /*user*/, double t, const double* x, int64_t /*n*/, double* value, double* gradient) {
  const double force = 0.1 * std::cos(0.7 * t);
  const double cube = *x * *x * *x;
  *value = *x * (*x / 2 + cube / 4 - force);
  *gradient = *x + cube - force;
  return CONTACT_OK;
}

contact_status kepler(void* /*user*/, double /*t*/, const double* x, int64_t /*n*/, double* value, double* gradient) {
  const double square = x[0] * x[0] + x[1] * x[1];
  const double pull = 1 / (square * std::sqrt(square));
  *value = -pull * square;
  gradient[0] = pull * x[0];
  gradient[1] = pull * x[1];
  return CONTACT_OK;
}

contact_status chain(void* /*user*/, double /*t*/, const double* x, int64_t n, double* value, double* gradient) {
  using bench::Chain;
  double energy = Chain::energy(x[0]) + Chain::energy(x[n - 1] - x[n - 2]) + Chain::energy(x[n - 1]);
  gradient[0] = Chain::tension(x[0]) - Chain::tension(x[1] - x[0]);
#pragma omp simd reduction(+ : energy)
  for (int64_t i = 1; i < n - 1; ++i) {
    energy += Chain::energy(x[i] - x[i - 1]);
    gradient[i] = Chain::tension(x[i] - x[i - 1]) - Chain::tension(x[i + 1] - x[i]);
  }
  gradient[n - 1] = Chain::tension(x[n - 1] - x[n - 2]) + Chain::tension(x[n - 1]);
  *value = energy;
  return CONTACT_OK;
}

template <class Handle>
double step(const bench::Calls<Handle>& library, Handle* handle, double h, int64_t steps, int64_t calls, double* z,
            int64_t length) {
  return bench::seconds_for([&] {
    double t = 0;
    if (library.set(handle, t, z, length) != CONTACT_OK) return false;
    for (int64_t call = 0; call < calls; ++call) {
      if (library.step(handle, h, steps) != CONTACT_OK) return false;
    }
    return library.get(handle, &t, z, length) == CONTACT_OK;
  });
}

template <class Handle>
double advance(const bench::Calls<Handle>& library, Handle* handle, double t_end, double* z, int64_t length) {
  return bench::seconds_for([&] {
    double t = 0;
    return library.set(handle, t, z, length) == CONTACT_OK && library.advance(handle, t_end, 0) == CONTACT_OK &&
           library.get(handle, &t, z, length) == CONTACT_OK;
  });
}

}  // namespace

contact_function bench_potential(const char* workload) {
  const std::string_view name = workload;
  if (name == "duffing") return duffing;
  if (name == "kepler") return kepler;
  if (name == "chain") return chain;
  return nullptr;
}

double bench_integrator_step(const bench::IntegratorCalls* library, contact_integrator* integrator, double h,
                             int64_t steps, int64_t calls, double* z, int64_t length) {
  return step(*library, integrator, h, steps, calls, z, length);
}

double bench_ensemble_step(const bench::EnsembleCalls* library, contact_ensemble* ensemble, double h, int64_t steps,
                           int64_t calls, double* z, int64_t length) {
  return step(*library, ensemble, h, steps, calls, z, length);
}

double bench_integrator_advance(const bench::IntegratorCalls* library, contact_integrator* integrator, double t_end,
                                double* z, int64_t length) {
  return advance(*library, integrator, t_end, z, length);
}

double bench_ensemble_advance(const bench::EnsembleCalls* library, contact_ensemble* ensemble, double t_end, double* z,
                              int64_t length) {
  return advance(*library, ensemble, t_end, z, length);
}
