#include "backend/tape/map_function.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace contact {
namespace {

template <class... Arrays>
void map_scalars(void (*f)(), double* result, std::size_t count, Arrays... arrays) {
  const auto function = reinterpret_cast<double (*)(decltype(+*arrays)...)>(f);
  for (std::size_t i = 0; i < count; ++i) result[i] = function(arrays[i]...);
}

#ifdef __x86_64__
template <class... Arrays>
[[gnu::target("avx2")]] void map_fours(void (*f)(), double* result, std::size_t count, Arrays... arrays) {
  const auto function = reinterpret_cast<__m256d (*)(decltype(_mm256_loadu_pd(arrays))...)>(f);
  for (std::size_t i = 0; i < count; i += 4) _mm256_storeu_pd(result + i, function(_mm256_loadu_pd(arrays + i)...));
}

template <class... Arrays>
[[gnu::target("avx512f")]] void map_eights(void (*f)(), double* result, std::size_t count, Arrays... arrays) {
  const auto function = reinterpret_cast<__m512d (*)(decltype(_mm512_loadu_pd(arrays))...)>(f);
  for (std::size_t i = 0; i < count; i += 8) _mm512_storeu_pd(result + i, function(_mm512_loadu_pd(arrays + i)...));
}
#endif

template <class... Arrays>
void map_any(MathFunction f, double* result, std::size_t count, Arrays... arrays) {
#ifdef __x86_64__
  if (f.width == 8) return map_eights(f.address, result, count, arrays...);
  if (f.width == 4) return map_fours(f.address, result, count, arrays...);
#endif
  map_scalars(f.address, result, count, arrays...);
}

}  // namespace

void map_function(MathFunction f, const double* a, double* result, std::size_t count) { map_any(f, result, count, a); }

void map_function(MathFunction f, const double* a, const double* b, double* result, std::size_t count) {
  map_any(f, result, count, a, b);
}

}  // namespace contact
