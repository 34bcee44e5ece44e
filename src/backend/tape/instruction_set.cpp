#include "backend/tape/instruction_set.hpp"

namespace contact {
namespace {

// The baseline is what every processor of the architecture has. On 64-bit Arm that is NEON, and nothing wider is used.
#ifdef __aarch64__
constexpr std::string_view kBaselineName = "NEON";
constexpr std::size_t kBaselineRegisters = 32;
#else
constexpr std::string_view kBaselineName = "128-bit vectors";
constexpr std::size_t kBaselineRegisters = 16;
#endif

}  // namespace

Isa host_isa() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return Isa::avx512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Isa::avx2;
#endif
  return Isa::baseline;
}

std::string_view name_of(Isa isa) {
  if (isa == Isa::avx512) return "AVX-512";
  return isa == Isa::avx2 ? "AVX2" : kBaselineName;
}

std::size_t width_of(Isa isa) {
  if (isa == Isa::avx512) return 8;
  return isa == Isa::avx2 ? 4 : 2;
}

std::size_t registers_of(Isa isa) { return isa == Isa::avx512 ? 32 : kBaselineRegisters; }

}  // namespace contact
