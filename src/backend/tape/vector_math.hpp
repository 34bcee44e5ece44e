// Elementary functions on vectors, from glibc's libmvec.
//
// The value in one lane never depends on the other lanes. Without libmvec, or without AVX2, each lane goes through
// the scalar function of libm.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "backend/tape/instruction_set.hpp"
#include "symbolic/elementary.hpp"

namespace contact {

// The code of a function, which takes and returns `width` doubles in one register.
struct MathFunction {
  void (*address)();
  std::size_t width;
};

// The function on whole vectors of the instruction set if there is one, and else on one double.
MathFunction math_function(Elementary function, Isa isa);
MathFunction power_function(Isa isa);

struct SineAndCosine {
  double sine;
  double cosine;
};

// For little more than the cost of one of them.
SineAndCosine sine_and_cosine(double a);

// result[i] = f(a[i]) or f(a[i], b[i]), for a count that is a multiple of the function's width.
void map_function(MathFunction f, const double* a, double* result, std::size_t count);
void map_function(MathFunction f, const double* a, const double* b, double* result, std::size_t count);

}  // namespace contact
