// Boost.odeint, member by member, with the equations inlined: the peer, and the reference.
#include <algorithm>
#include <array>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/bulirsch_stoer.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>

#include "equations.hpp"

namespace {

namespace odeint = boost::numeric::odeint;

template <class Equations, class Stepper>
double integrate_members(const Stepper& stepper, double t_end, double* z, int64_t length) {
  using Real = typename Stepper::value_type;
  using State = typename Stepper::state_type;
  const auto system = [](const State& y, State& rate, Real t) { Equations::rates(t, y.data(), rate.data()); };
  return bench::seconds_for([&] {
    try {
      for (double* member = z; member != z + length; member += Equations::kSize) {
        State y{};
        std::copy_n(member, y.size(), y.begin());
        odeint::integrate_adaptive(stepper, system, y, Real{0}, Real{t_end}, Real{0.1});
        std::copy(y.begin(), y.end(), member);
      }
      return true;
    } catch (const odeint::odeint_error&) {
      return false;
    }
  });
}

}  // namespace

double bench_odeint(const char* workload, double t_end, double tolerance, double* z, int64_t length) {
  return bench::with_equations(workload, [&](auto equations) {
    using Equations = decltype(equations);
    using Stepper = odeint::runge_kutta_fehlberg78<std::array<double, Equations::kSize>>;
    return integrate_members<Equations>(odeint::make_controlled<Stepper>(tolerance, tolerance), t_end, z, length);
  });
}

double bench_reference(const char* workload, double t_end, double tolerance, double* z, int64_t length) {
  return bench::with_equations(workload, [&](auto equations) {
    using Equations = decltype(equations);
    using Stepper = odeint::bulirsch_stoer<std::array<long double, Equations::kSize>, long double>;
    return integrate_members<Equations>(Stepper(tolerance, tolerance), t_end, z, length);
  });
}
