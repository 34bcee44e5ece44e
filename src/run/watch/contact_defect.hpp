// Measures how far a step is from a contact map, given its Jacobian.
#pragma once

#include <cstddef>
#include <vector>

namespace contact {

// The Euclidean norm, computed so that the squares neither overflow nor underflow.
double norm_of(const double* values, std::size_t count);

// The step takes z to the image z̄, and has the Jacobian J and the conformal factor c. Its defect is
//   ‖α(z̄)J − c·α(z)‖ / (‖α(z̄)‖ ‖J‖),   where α(z) = (−p, 1, 0) is the contact form as a row.
double contact_defect(const double* z, const double* image, const std::vector<double>& jacobian, std::size_t n,
                      double c);

}  // namespace contact
