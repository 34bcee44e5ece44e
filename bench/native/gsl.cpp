// GSL's Prince-Dormand 8(7), member by member, with one driver for all.
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>

#include <memory>

#include "equations.hpp"

namespace {

constexpr double kFirstStep = 0.1;

template <class Equations>
int rates(double t, const double* z, double* rate, void* /*user*/) {
  Equations::rates(t, z, rate);
  return GSL_SUCCESS;
}

double integrate_members(const gsl_odeiv2_system& system, double t_end, double tolerance, double* z, int64_t length) {
  gsl_set_error_handler_off();
  const std::unique_ptr<gsl_odeiv2_driver, decltype(&gsl_odeiv2_driver_free)> driver(
      gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, kFirstStep, tolerance, tolerance),
      gsl_odeiv2_driver_free);
  if (!driver) return bench::kFailed;
  return bench::seconds_for([&] {
    for (double* member = z; member != z + length; member += system.dimension) {
      double t = 0;
      gsl_odeiv2_driver_reset_hstart(driver.get(), kFirstStep);
      if (gsl_odeiv2_driver_apply(driver.get(), &t, t_end, member) != GSL_SUCCESS) return false;
    }
    return true;
  });
}

}  // namespace

double bench_gsl(const char* workload, double t_end, double tolerance, double* z, int64_t length) {
  return bench::with_equations(workload, [&](auto equations) {
    using Equations = decltype(equations);
    return integrate_members({rates<Equations>, nullptr, Equations::kSize, nullptr}, t_end, tolerance, z, length);
  });
}
