// The forces of pair potentials in a plain loop, as a user would write it in C. It visits each pair once, uses Newton's
// third law, and computes no energy.
#include <array>
#include <cmath>
#include <string_view>

#include "native.hpp"

namespace {

// Each of these is −V'(r)/r for a pair at the squared distance r2, whose masses or charges have the product qq.
double lennard_jones(double r2, double /*qq*/) {
  const double s2 = 1 / r2;
  const double s6 = s2 * s2 * s2;
  return 24 * s2 * s6 * (2 * s6 - 1);
}

double gravity(double r2, double qq) { return -qq / (r2 * std::sqrt(r2)); }

double morse(double r2, double /*qq*/) {
  const double r = std::sqrt(r2);
  const double e = std::exp(3 * (1 - r));
  return 6 * e * (e - 1) / r;
}

double soft_spheres(double r2, double /*qq*/) {
  const double s2 = 1 / r2;
  const double s6 = s2 * s2 * s2;
  return 12 * s2 * s6 * s6;
}

double charges(double r2, double qq) { return qq / (r2 * std::sqrt(r2)); }

// Interleaved coordinates are x1, y1, z1, x2 and so on. Blocked ones are all the x, then all the y, then all the z.
template <double (*kPush)(double, double), std::size_t kAxes, bool kBlocked>
[[gnu::noinline]] void forces(std::size_t count, const double* __restrict x, const double* __restrict q,
                              double* __restrict f) {
  const auto at = [=](std::size_t body, std::size_t axis) {
    return kBlocked ? axis * count + body : kAxes * body + axis;
  };
  std::fill_n(f, kAxes * count, 0.0);
  for (std::size_t i = 0; i < count; ++i) {
    std::array<double, kAxes> own{};
    for (std::size_t j = i + 1; j < count; ++j) {
      std::array<double, kAxes> d{};
      double r2 = 0;
      for (std::size_t k = 0; k < kAxes; ++k) {
        d[k] = x[at(i, k)] - x[at(j, k)];
        r2 += d[k] * d[k];
      }
      const double push = kPush(r2, q[i] * q[j]);
      for (std::size_t k = 0; k < kAxes; ++k) {
        own[k] += push * d[k];
        f[at(j, k)] -= push * d[k];
      }
    }
    for (std::size_t k = 0; k < kAxes; ++k) f[at(i, k)] += own[k];
  }
}

using Forces = void (*)(std::size_t, const double*, const double*, double*);

Forces forces_of(std::string_view system) {
  if (system == "cluster") return forces<lennard_jones, 3, false>;
  if (system == "bodies") return forces<gravity, 3, false>;
  if (system == "blocked_cluster") return forces<lennard_jones, 3, true>;
  if (system == "morse") return forces<morse, 3, false>;
  if (system == "soft_discs") return forces<soft_spheres, 2, false>;
  if (system == "blocked_charges") return forces<charges, 2, true>;
  return nullptr;
}

}  // namespace

double bench_pairs(const char* system, int64_t count, const double* x, const double* q, int64_t repeats, double* f) {
  const Forces run = forces_of(system);
  return bench::seconds_for([&] {
    for (int64_t repeat = 0; run != nullptr && repeat < repeats; ++repeat) {
      run(static_cast<std::size_t>(count), x, q, f);
    }
    return run != nullptr;
  });
}
