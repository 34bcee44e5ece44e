// Hand-written vector kernels of the scheme blanes_moan_srkn14a, for H = p²/2 + γu + V(x, t). A step alternates
//   the damped drift   x + f p,   E u + E f p²/2,   p + (E − 1)p,   with E = e^(−γτ) and f = (1 − E)/γ,
//   and the kick       u − τV,    p − τ∇V.
// They do all the work of the library's kernel: u, a test of every step for finite values, and log|c| in a compensated
// sum. Whatever is free of the state is computed once for all members.
#include <array>
#include <cmath>
#include <cstddef>
#include <string_view>
#include <vector>

#include "native.hpp"

#ifdef __AVX512F__
#include <immintrin.h>
#endif

namespace {

#if defined(__AVX512F__)
constexpr std::size_t kLanes = 8;
constexpr std::size_t kPacks = 8;  // vectors side by side, to hide the latency of each
#elif defined(__AVX__)
constexpr std::size_t kLanes = 4;
constexpr std::size_t kPacks = 4;
#else
constexpr std::size_t kLanes = 2;
constexpr std::size_t kPacks = 4;
#endif

using Pack [[gnu::vector_size(kLanes * sizeof(double))]] = double;

Pack inverse_root(Pack a) {
#ifdef __AVX512F__
  // With e = 1 − ay², 1/√a = y(1 + e/2 + 3e²/8 + 5e³/16 + 35e⁴/128 + ...). For |e| < 2^−13 the last is below 2^−53.
  const Pack y = _mm512_maskz_rsqrt14_pd(0xFF, a);
  const Pack e = 1 - a * y * y;
  return y + y * e * (0.5 + e * (0.375 + e * 0.3125));
#else
  for (std::size_t lane = 0; lane < kLanes; ++lane) a[lane] = 1 / std::sqrt(a[lane]);
  return a;
#endif
}

bool all_zero(Pack a) {
#ifdef __AVX512F__
  return _mm512_cmpneq_pd_mask(a, Pack{}) == 0;
#else
  bool zero = true;
  for (std::size_t lane = 0; lane < kLanes; ++lane) zero &= a[lane] == 0;
  return zero;
#endif
}

// The weights of the drifts and the kicks in turn, up to the middle of the palindrome.
constexpr std::array kWeights{0.0378593198406116,   0.09171915262446165,   0.102635633102435,  0.183983170005006,
                              -0.0258678882665587,  -0.05653436583288827,  0.314241403071447,  0.004914688774712854,
                              -0.130144459517415,   0.143761127168358,     0.106417700369543,  0.328567693746804,
                              -0.00879424312851058, -0.196411466486454234, 0.20730506905689536};
constexpr std::size_t kKicks = kWeights.size() - 1;

// A drift, and the kick that follows it at the time `offset` into the step. The last has no kick.
struct Stage {
  double decay;  // E − 1
  double scale;  // E
  double reach;  // f
  double gain;   // E f/2
  double tau;
  double half_tau;
  double quarter_tau;
  double offset;
};

using Stages = std::array<Stage, kKicks + 1>;

Stages stages_of(double h, double gamma) {
  const auto duration = [h](std::size_t i) { return h * kWeights[i <= kKicks ? i : 2 * kKicks - i]; };
  Stages stages{};
  double offset = 0;
  for (std::size_t i = 0; i <= kKicks; ++i) {
    const double decay = std::expm1(-gamma * duration(2 * i));
    const double reach = -decay / gamma;
    const double tau = i < kKicks ? duration(2 * i + 1) : 0;
    offset += duration(2 * i);
    stages[i] = {decay, 1 + decay, reach, (1 + decay) * reach / 2, tau, tau / 2, tau / 4, offset};
  }
  return stages;
}

template <std::size_t N>
struct Packs {
  std::array<Pack, N> x;
  Pack u;
  std::array<Pack, N> p;

  Pack& operator[](std::size_t i) {
    if (i == N) return u;
    return i < N ? x[i] : p[i - N - 1];
  }
};

template <std::size_t N>
void drift(Packs<N>& z, const Stage& stage) {
  Pack square = z.p[0] * z.p[0];
  for (std::size_t i = 1; i < N; ++i) square += z.p[i] * z.p[i];
  z.u = stage.scale * z.u + stage.gain * square;
  for (std::size_t i = 0; i < N; ++i) {
    z.x[i] += stage.reach * z.p[i];
    z.p[i] += stage.decay * z.p[i];
  }
}

// V = x²/2 + x⁴/4 − 0.1x cos 0.7t.
class Duffing {
 public:
  static constexpr std::size_t kPositions = 1;
  static constexpr double kGamma = 0.02;

  // Tabulates τ·0.1 cos 0.7t for every kick, from one sine and cosine a step.
  Duffing(const Stages& stages, double h, std::size_t steps) : impulses_(steps * kKicks) {
    std::array<double, kKicks> in_phase{};
    std::array<double, kKicks> in_quadrature{};
    for (std::size_t i = 0; i < kKicks; ++i) {
      in_phase[i] = 0.1 * stages[i].tau * std::cos(0.7 * stages[i].offset);
      in_quadrature[i] = 0.1 * stages[i].tau * std::sin(0.7 * stages[i].offset);
    }
    for (std::size_t step = 0; step < steps; ++step) {
      const double angle = 0.7 * h * static_cast<double>(step);
      const double cosine = std::cos(angle);
      const double sine = std::sin(angle);
      for (std::size_t i = 0; i < kKicks; ++i) {
        impulses_[step * kKicks + i] = cosine * in_phase[i] - sine * in_quadrature[i];
      }
    }
  }

  void kick(Packs<1>& z, const Stage& stage, std::size_t number) const {
    const double impulse = impulses_[number];
    const Pack x = z.x[0];
    const Pack square = x * x;
    z.u = z.u + impulse * x - square * (stage.half_tau + stage.quarter_tau * square);
    z.p[0] = z.p[0] + impulse - x * (stage.tau + stage.tau * square);
  }

 private:
  std::vector<double> impulses_;
};

// V = −1/|x|.
struct Kepler {
  static constexpr std::size_t kPositions = 2;
  static constexpr double kGamma = 0.001;

  Kepler(const Stages& /*stages*/, double /*h*/, std::size_t /*steps*/) {}

  static void kick(Packs<2>& z, const Stage& stage, std::size_t /*number*/) {
    const Pack inverse = inverse_root(z.x[0] * z.x[0] + z.x[1] * z.x[1]);
    const Pack action = stage.tau * inverse;
    const Pack pull = action * (inverse * inverse);
    z.u += action;
    z.p[0] -= pull * z.x[0];
    z.p[1] -= pull * z.x[1];
  }
};

// Takes all the steps for one block of members.
template <class Potential>
bool run_block(const Potential& potential, const Stages& stages, double h, std::size_t steps, double* z,
               double* log_factor) {
  constexpr std::size_t kSize = 2 * Potential::kPositions + 1;
  using Block = std::array<Packs<Potential::kPositions>, kPacks>;
  Block stored{};
  std::array<Pack, kPacks> sums{};
  std::array<Pack, kPacks> rests{};
  for (std::size_t member = 0; member < kPacks * kLanes; ++member) {
    for (std::size_t i = 0; i < kSize; ++i) stored[member / kLanes][i][member % kLanes] = z[member * kSize + i];
    sums[member / kLanes][member % kLanes] = log_factor[member];
  }

  Block block = stored;
  for (std::size_t step = 0; step < steps; ++step) {
#pragma GCC unroll 1
    for (std::size_t i = 0; i < kKicks; ++i) {
#pragma GCC unroll 8
      for (auto& packs : block) drift(packs, stages[i]);
#pragma GCC unroll 8
      for (auto& packs : block) potential.kick(packs, stages[i], step * kKicks + i);
    }
    Pack zero_if_finite{};
#pragma GCC unroll 8
    for (std::size_t k = 0; k < kPacks; ++k) {
      drift(block[k], stages.back());
      Pack total = block[k].u;
      for (std::size_t i = 0; i < Potential::kPositions; ++i) total += block[k].x[i] + block[k].p[i];
      zero_if_finite += 0 * total;
      const Pack addend = rests[k] - Potential::kGamma * h;
      const Pack sum = sums[k] + addend;
      rests[k] = addend - (sum - sums[k]);
      sums[k] = sum;
    }
    if (!all_zero(zero_if_finite)) return false;
  }
  stored = block;

  for (std::size_t member = 0; member < kPacks * kLanes; ++member) {
    for (std::size_t i = 0; i < kSize; ++i) z[member * kSize + i] = stored[member / kLanes][i][member % kLanes];
    log_factor[member] = sums[member / kLanes][member % kLanes];
  }
  return true;
}

template <class Potential>
double run_members(double h, std::size_t steps, double* z, std::size_t length, double* log_factor) {
  constexpr std::size_t kSize = 2 * Potential::kPositions + 1;
  constexpr std::size_t kBlock = kPacks * kLanes;
  if (length % (kBlock * kSize) != 0) return bench::kFailed;
  return bench::seconds_for([&] {
    const Stages stages = stages_of(h, Potential::kGamma);
    const Potential potential(stages, h, steps);
    for (std::size_t first = 0; first < length / kSize; first += kBlock) {
      if (!run_block(potential, stages, h, steps, z + first * kSize, log_factor + first)) return false;
    }
    return true;
  });
}

}  // namespace

double bench_by_hand(const char* workload, double h, int64_t steps, double* z, int64_t length, double* log_factor) {
  const std::string_view name = workload;
  if (name != "duffing" && name != "kepler") return bench::kFailed;
  const auto run = name == "duffing" ? run_members<Duffing> : run_members<Kepler>;
  return run(h, static_cast<std::size_t>(steps), z, static_cast<std::size_t>(length), log_factor);
}

int64_t bench_lanes() { return kLanes; }
