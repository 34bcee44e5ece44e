// The workloads. Each has its Hamiltonian as text for libcontact, and its equations of motion by hand for the peer:
//   x' = H_p,   u' = p·H_p − H,   p' = −H_x − p H_u.
// The members of an ensemble start at start(s), for s evenly spaced from 0 to 1.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace bench {

inline constexpr std::size_t kMembers = 256;
inline constexpr double kEndTime = 100;

struct Duffing {
  static constexpr const char* kName = "duffing";
  static constexpr const char* kFormula = "p^2/2 + x^2/2 + x^4/4 + 0.02*u - 0.1*x*cos(0.7*t)";
  static constexpr std::size_t kSize = 3;

  static std::array<double, kSize> start(double s) { return {0.5 + s, 0, 0}; }

  template <class State, class Real>
  void operator()(const State& z, State& rate, Real t) const {
    const auto [x, u, p] = z;
    const Real force = 0.1 * std::cos(0.7 * t);
    rate = {p, p * p / 2 - x * x / 2 - x * x * x * x / 4 - 0.02 * u + force * x, force - x - x * x * x - 0.02 * p};
  }
};

struct Pendulum {
  static constexpr const char* kName = "pendulum";
  static constexpr const char* kFormula = "p^2/2 - cos(x) + 0.02*u";
  static constexpr std::size_t kSize = 3;

  static std::array<double, kSize> start(double s) { return {1 + 1.5 * s, 0, 0}; }

  template <class State, class Real>
  void operator()(const State& z, State& rate, Real /*t*/) const {
    const auto [x, u, p] = z;
    rate = {p, p * p / 2 + std::cos(x) - 0.02 * u, -std::sin(x) - 0.02 * p};
  }
};

struct Well {
  static constexpr const char* kName = "well";
  static constexpr const char* kFormula = "p^2/2 + (x^2-1)^2 + 0.05*p^2*u";
  static constexpr std::size_t kSize = 3;

  static std::array<double, kSize> start(double s) { return {0.6 + 0.2 * s, 0, 0.5}; }

  template <class State, class Real>
  void operator()(const State& z, State& rate, Real /*t*/) const {
    const auto [x, u, p] = z;
    const Real weight = 0.5 + 0.05 * u;
    const Real well = x * x - 1;
    rate = {2 * weight * p, weight * p * p - well * well, -4 * x * well - 0.05 * p * p * p};
  }
};

struct Kepler {
  static constexpr const char* kName = "kepler";
  static constexpr const char* kFormula = "(p1^2+p2^2)/2 - 1/sqrt(x1^2+x2^2) + 0.001*u";
  static constexpr std::size_t kSize = 5;

  static std::array<double, kSize> start(double s) {
    const double e = 0.3 * s;
    return {1 - e, 0, 0, 0, std::sqrt((1 + e) / (1 - e))};
  }

  template <class State, class Real>
  void operator()(const State& z, State& rate, Real /*t*/) const {
    const auto [x1, x2, u, p1, p2] = z;
    const Real inverse = 1 / std::sqrt(x1 * x1 + x2 * x2);
    const Real pull = inverse * inverse * inverse;
    rate = {p1, p2, (p1 * p1 + p2 * p2) / 2 + inverse - 0.001 * u, -pull * x1 - 0.001 * p1, -pull * x2 - 0.001 * p2};
  }
};

// The starting states of all members, one after another.
template <class Workload>
std::vector<double> starts() {
  std::vector<double> states;
  for (std::size_t i = 0; i < kMembers; ++i) {
    const auto z = Workload::start(static_cast<double>(i) / (kMembers - 1));
    states.insert(states.end(), z.begin(), z.end());
  }
  return states;
}

}  // namespace bench
