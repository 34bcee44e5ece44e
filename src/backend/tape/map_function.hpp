// Applies an elementary function to whole arrays, one vector at a time.
#pragma once

#include <cstddef>

#include "backend/tape/vector_math.hpp"

namespace contact {

// Sets result[i] to f(a[i]) or to f(a[i], b[i]). The count must be a multiple of the width of f.
void map_function(MathFunction f, const double* a, double* result, std::size_t count);
void map_function(MathFunction f, const double* a, const double* b, double* result, std::size_t count);

}  // namespace contact
