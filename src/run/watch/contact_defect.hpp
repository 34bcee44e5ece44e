// Measures how far a step is from a contact map, given its Jacobian.
#pragma once

#include <cstddef>
#include <vector>

namespace contact {

// The Euclidean norm, which does not overflow or underflow on the way.
double norm_of(const double* values, std::size_t count);

// ‖α(z̄)J − c·α(z)‖ / (‖α(z̄)‖ ‖J‖), where α(z) = (−p, 1, 0).
double contact_defect(const double* z, const double* image, const std::vector<double>& jacobian, std::size_t n,
                      double c);

}  // namespace contact
