// The equations of motion of the workloads in workloads.py, written out for the peers:
//   x' = H_p,   u' = p·H_p − H,   p' = −H_x − p H_u.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <string_view>

#include "native.hpp"

namespace bench {

template <class Real, std::size_t Size>
void store(const std::array<Real, Size>& values, Real* rate) {
  for (std::size_t i = 0; i < Size; ++i) rate[i] = values[i];
}

struct Duffing {
  static constexpr std::size_t kSize = 3;

  template <class Real>
  static void rates(Real t, const Real* z, Real* rate) {
    const auto [x, u, p] = std::array{z[0], z[1], z[2]};
    const Real force = 0.1 * std::cos(0.7 * t);
    const Real cube = x * x * x;
    store<Real, kSize>({p, p * p / 2 - x * (x / 2 + cube / 4 - force) - 0.02 * u, force - x - 0.02 * p - cube}, rate);
  }
};

struct Pendulum {
  static constexpr std::size_t kSize = 3;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [x, u, p] = std::array{z[0], z[1], z[2]};
    store<Real, kSize>({p, p * p / 2 - 0.02 * u + std::cos(x), -0.02 * p - std::sin(x)}, rate);
  }
};

struct Well {
  static constexpr std::size_t kSize = 3;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [x, u, p] = std::array{z[0], z[1], z[2]};
    const Real weight = 0.5 + 0.05 * u;
    const Real well = x * x - 1;
    store<Real, kSize>({2 * p * weight, p * p * weight - well * well, -4 * x * well - 0.05 * p * (p * p)}, rate);
  }
};

// H has the term u / DampingTime.
template <int DampingTime>
struct Kepler {
  static constexpr std::size_t kSize = 5;
  static constexpr double kDrag = 1.0 / DampingTime;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [x1, x2, u, p1, p2] = std::array{z[0], z[1], z[2], z[3], z[4]};
    const Real square = x1 * x1 + x2 * x2;
    const Real pull = 1 / (square * std::sqrt(square));
    store<Real, kSize>(
        {p1, p2, (p1 * p1 + p2 * p2) / 2 - kDrag * u + pull * square, -kDrag * p1 - pull * x1, -kDrag * p2 - pull * x2},
        rate);
  }
};

struct Chain {
  static constexpr std::size_t kMasses = 32;
  static constexpr std::size_t kSize = 2 * kMasses + 1;

  template <class Real>
  static void rates(Real /*t*/, const Real* __restrict z, Real* __restrict rate) {
    const Real* x = z;
    const Real* p = z + kMasses + 1;
    std::array<Real, kMasses + 2> walled;
    walled.front() = walled.back() = 0;
    for (std::size_t i = 0; i < kMasses; ++i) walled[i + 1] = x[i];

    Real lagrangian = -energy(x[kMasses - 1]);
#pragma omp simd reduction(+ : lagrangian)
    for (std::size_t i = 0; i < kMasses; ++i) {
      const Real left = x[i] - walled[i];
      const Real right = walled[i + 2] - x[i];
      rate[i] = p[i];
      rate[kMasses + 1 + i] = tension(right) - tension(left) - 0.01 * p[i];
      lagrangian += p[i] * p[i] / 2 - energy(left);
    }
    rate[kMasses] = lagrangian - 0.01 * z[kMasses];
  }

  template <class Real>
  static Real energy(Real gap) {
    return gap * gap * (0.5 + gap * gap / 4);
  }

  template <class Real>
  static Real tension(Real gap) {
    return gap + gap * gap * gap;
  }
};

// With the velocities v = H_p, the kinetic energy is p·v/2, and its derivative by x1 − x2 is v1 v2 sin(x1 − x2).
struct DoublePendulum {
  static constexpr std::size_t kSize = 5;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [x1, x2, u, p1, p2] = std::array{z[0], z[1], z[2], z[3], z[4]};
    const auto [sin1, cos1, sin2, cos2] = std::array{std::sin(x1), std::cos(x1), std::sin(x2), std::cos(x2)};
    const Real sine = sin1 * cos2 - cos1 * sin2;
    const Real cosine = cos1 * cos2 + sin1 * sin2;
    const Real inverse = 1 / (1 + sine * sine);
    const Real v1 = (p1 - p2 * cosine) * inverse;
    const Real v2 = (2 * p2 - p1 * cosine) * inverse;
    const Real torque = v1 * sine * v2;
    const Real action = (p1 * v1 + p2 * v2) / 2 + (2 * cos1 + cos2 - 0.02 * u);
    store<Real, kSize>({v1, v2, action, -2 * sin1 - 0.02 * p1 - torque, -sin2 - 0.02 * p2 + torque}, rate);
  }
};

// 1/(1 − 2/r) = 1 + 2/(r − 2).
struct Schwarzschild {
  static constexpr std::size_t kSize = 5;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [r, u, p1, p2] = std::array{z[0], z[2], z[3], z[4]};
    const Real inverse = 1 / r;
    const Real nearness = 1 / (r - 2);
    const Real radial = p1 * inverse;
    const Real tangential = p2 * inverse;
    const Real v1 = p1 - 2 * radial;
    const Real v2 = tangential * inverse;
    const Real action = (p1 * v1 + tangential * tangential) / 2 + (0.5 - 1e-6 * u + nearness);
    const Real force = tangential * v2 - (radial * radial + 1e-6 * p1 + nearness * nearness);
    store<Real, kSize>({v1, v2, action, force, -1e-6 * p2}, rate);
  }
};

// Two exponentials give both H and H_u.
struct Thermostat {
  static constexpr std::size_t kSize = 3;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [x, u, p] = std::array{z[0], z[1], z[2]};
    const Real exponent = (p * p + x * x) / 4;
    const Real rising = std::exp(exponent + u / 2);
    const Real falling = std::exp(exponent - u / 2);
    const Real sum = rising + falling;
    store<Real, kSize>({p / 4 * sum, (p * p / 4 - 0.5) * sum, -x / 4 * sum - p / 4 * (rising - falling)}, rate);
  }
};

// p passes through infinity, so the state is (x, u, du, dx), with a tangent vector whose slope du/dx is p.
struct VanDerPol {
  static constexpr std::size_t kSize = 4;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [x, u, du, dx] = std::array{z[0], z[1], z[2], z[3]};
    const Real gain = 1 - x * x;
    store<Real, kSize>({u, gain * u - x, gain * du - (2 * x * u + 1) * dx, du}, rate);
  }
};

struct Generic {
  static constexpr std::size_t kSize = 3;

  template <class Real>
  static void rates(Real /*t*/, const Real* z, Real* rate) {
    const auto [x, u, p] = std::array{z[0], z[1], z[2]};
    const Real weighted = p * std::exp(u / 2);
    const Real root = std::sqrt(1 + p * weighted);
    const Real speed = weighted / root;
    const Real wave = std::cos(p * u) / 5;
    const Real h_p = speed + u * wave;
    store<Real, kSize>({h_p, p * h_p - root - x * x / 2 - std::sin(p * u) / 5, -x - p * p * (speed / 4 + wave)}, rate);
  }
};

// Calls `solve` with the equations of this name.
template <class Solve>
double with_equations(std::string_view workload, Solve solve) {
  if (workload == "duffing") return solve(Duffing{});
  if (workload == "pendulum") return solve(Pendulum{});
  if (workload == "well") return solve(Well{});
  if (workload == "kepler") return solve(Kepler<1000>{});
  if (workload == "chain") return solve(Chain{});
  if (workload == "double_pendulum") return solve(DoublePendulum{});
  if (workload == "schwarzschild") return solve(Schwarzschild{});
  if (workload == "thermostat") return solve(Thermostat{});
  if (workload == "comet") return solve(Kepler<10'000>{});
  if (workload == "van_der_pol") return solve(VanDerPol{});
  if (workload == "generic") return solve(Generic{});
  return kFailed;
}

}  // namespace bench
