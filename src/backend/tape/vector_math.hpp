// The addresses of the elementary functions in the C maths library and, for vectors, in glibc's libmvec. Compiled
// kernels and the interpreter of many lanes both call these.
//
// The value in one lane never depends on the other lanes. Without libmvec, or without AVX2, each lane goes through
// the scalar function.
#pragma once

#include <cstddef>

#include "backend/tape/instruction_set.hpp"
#include "symbolic/elementary.hpp"

namespace contact {

// A function whose arguments and result each hold `width` doubles in one register.
struct MathFunction {
  void (*address)();
  std::size_t width;
};

// The form that takes whole vectors of this instruction set if there is one, and otherwise the scalar form.
MathFunction math_function(Elementary function, Isa isa);

struct SineAndCosine {
  double sine;
  double cosine;
};

// Computes both for little more than the cost of one.
SineAndCosine sine_and_cosine(double a);

}  // namespace contact
