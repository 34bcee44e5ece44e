#include "backend/tape/vector_math.hpp"

#include <cmath>

#ifdef CONTACT_WITH_LIBMVEC
#include <immintrin.h>

// The vector function ABI of x86-64 names these. They are only ever called through a pointer of their true type.
// NOLINTBEGIN(readability-identifier-naming)
extern "C" {
#define CONTACT_DECLARE(f) \
  void _ZGVdN4v_##f();     \
  void _ZGVeN8v_##f();
CONTACT_FOR_EACH_ELEMENTARY(CONTACT_DECLARE)
#undef CONTACT_DECLARE
void _ZGVdN4vv_pow();
void _ZGVeN8vv_pow();
}
// NOLINTEND(readability-identifier-naming)
#endif

namespace contact {
namespace {

using Address = void (*)();

template <class... Arrays>
void map_scalars(Address f, double* result, std::size_t count, Arrays... arrays) {
  const auto function = reinterpret_cast<double (*)(decltype(+*arrays)...)>(f);
  for (std::size_t i = 0; i < count; ++i) result[i] = function(arrays[i]...);
}

#ifdef CONTACT_WITH_LIBMVEC
template <class... Arrays>
[[gnu::target("avx2")]] void map_fours(Address f, double* result, std::size_t count, Arrays... arrays) {
  const auto function = reinterpret_cast<__m256d (*)(decltype(_mm256_loadu_pd(arrays))...)>(f);
  for (std::size_t i = 0; i < count; i += 4) _mm256_storeu_pd(result + i, function(_mm256_loadu_pd(arrays + i)...));
}

template <class... Arrays>
[[gnu::target("avx512f")]] void map_eights(Address f, double* result, std::size_t count, Arrays... arrays) {
  const auto function = reinterpret_cast<__m512d (*)(decltype(_mm512_loadu_pd(arrays))...)>(f);
  for (std::size_t i = 0; i < count; i += 8) _mm512_storeu_pd(result + i, function(_mm512_loadu_pd(arrays + i)...));
}
#endif

template <class... Arrays>
void map_any(MathFunction f, double* result, std::size_t count, Arrays... arrays) {
#ifdef CONTACT_WITH_LIBMVEC
  if (f.width == 8) return map_eights(f.address, result, count, arrays...);
  if (f.width == 4) return map_fours(f.address, result, count, arrays...);
#endif
  map_scalars(f.address, result, count, arrays...);
}

double scalar_pow(double a, double b) { return std::pow(a, b); }

}  // namespace

MathFunction math_function(Elementary function, [[maybe_unused]] Isa isa) {
  const auto index = static_cast<std::size_t>(function);
#ifdef CONTACT_WITH_LIBMVEC
#define CONTACT_FOUR(f) &_ZGVdN4v_##f,
#define CONTACT_EIGHT(f) &_ZGVeN8v_##f,
  static constexpr std::array kFours{CONTACT_FOR_EACH_ELEMENTARY(CONTACT_FOUR)};
  static constexpr std::array kEights{CONTACT_FOR_EACH_ELEMENTARY(CONTACT_EIGHT)};
  if (isa == Isa::avx512) return {kEights[index], 8};
  if (isa == Isa::avx2) return {kFours[index], 4};
#endif
#define CONTACT_ONE(f) static_cast<double (*)(double)>(&::f),
  static constexpr std::array kOnes{CONTACT_FOR_EACH_ELEMENTARY(CONTACT_ONE)};
  return {reinterpret_cast<Address>(kOnes[index]), 1};
}

MathFunction power_function([[maybe_unused]] Isa isa) {
#ifdef CONTACT_WITH_LIBMVEC
  if (isa == Isa::avx512) return {&_ZGVeN8vv_pow, 8};
  if (isa == Isa::avx2) return {&_ZGVdN4vv_pow, 4};
#endif
  return {reinterpret_cast<Address>(&scalar_pow), 1};
}

// The compiler makes one call of the two.
SineAndCosine sine_and_cosine(double a) { return {std::sin(a), std::cos(a)}; }

void map_function(MathFunction f, const double* a, double* result, std::size_t count) { map_any(f, result, count, a); }

void map_function(MathFunction f, const double* a, const double* b, double* result, std::size_t count) {
  map_any(f, result, count, a, b);
}

}  // namespace contact
