// Moves values between evenly spaced places of an array and a row, in which they are neighbours.
#pragma once

#include <algorithm>
#include <cstddef>

#include "symbolic/procedure.hpp"

namespace contact {

// Copies `count` values of an operand, from the place `first` on, into a row.
[[gnu::always_inline]] inline void gather(const double* array, std::ptrdiff_t first, std::ptrdiff_t stride,
                                          std::ptrdiff_t count, double* __restrict row) {
  if (array == nullptr) {
    for (std::ptrdiff_t k = 0; k < count; ++k) row[k] = static_cast<double>(first + k * stride);
  } else if (stride == 0) {
    std::fill_n(row, count, array[first]);
  } else if (stride == 1 && count == kMaxLanes) {
#pragma omp simd
    for (std::size_t k = 0; k < kMaxLanes; ++k) row[k] = (array + first)[k];
  } else {
    for (std::ptrdiff_t k = 0; k < count; ++k) row[k] = array[first + k * stride];
  }
}

// Adds a multiple of a row to `count` places of the memory.
[[gnu::always_inline]] inline void scatter(double factor, const double* __restrict row, std::ptrdiff_t stride,
                                           std::ptrdiff_t count, double* __restrict to) {
  if (stride == 0) {
    double total = 0;
#pragma omp simd reduction(+ : total)
    for (std::ptrdiff_t k = 0; k < count; ++k) total += row[k];
    *to += factor * total;
  } else if (stride == 1) {
    for (std::ptrdiff_t k = 0; k < count; ++k) to[k] += factor * row[k];
  } else {
    for (std::ptrdiff_t k = 0; k < count; ++k) to[k * stride] += factor * row[k];
  }
}

}  // namespace contact
