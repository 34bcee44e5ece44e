// The peer: Boost.odeint on the full system, member by member, with the right-hand side inlined.
#pragma once

#include <algorithm>
#include <array>
#include <boost/numeric/odeint.hpp>
#include <vector>

#include "workloads.hpp"

namespace bench {

template <class Workload, class Real, class Stepper>
std::vector<double> integrate_members(Stepper stepper) {
  std::vector<double> states = starts<Workload>();
  for (auto member = states.begin(); member != states.end(); member += Workload::kSize) {
    std::array<Real, Workload::kSize> z{};
    std::copy_n(member, z.size(), z.begin());
    boost::numeric::odeint::integrate_adaptive(stepper, Workload{}, z, Real{0}, Real{kEndTime}, Real{0.1});
    std::copy(z.begin(), z.end(), member);
  }
  return states;
}

// Runge-Kutta-Fehlberg 7(8), with this absolute and relative tolerance.
template <class Workload>
std::vector<double> odeint_states(double tolerance) {
  namespace odeint = boost::numeric::odeint;
  using Stepper = odeint::runge_kutta_fehlberg78<std::array<double, Workload::kSize>>;
  return integrate_members<Workload, double>(odeint::make_controlled<Stepper>(tolerance, tolerance));
}

// Bulirsch-Stoer extrapolation in long double.
template <class Workload>
std::vector<double> reference_states() {
  using Stepper = boost::numeric::odeint::bulirsch_stoer<std::array<long double, Workload::kSize>, long double>;
  return integrate_members<Workload, long double>(Stepper(1e-17L, 1e-17L));
}

}  // namespace bench
