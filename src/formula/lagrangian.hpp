// Reads the L of a model, and turns it into H.
#pragma once

#include "formula/reader.hpp"
#include "geometry/legendre.hpp"

namespace contact {

// The error for a Lagrangian that was read to its end, but does not determine all the accelerations.
class SingularMass : public Error {
 public:
  explicit SingularMass(const Error& error) : Error(error) {}
};

// The transform of the L in the graph's vocabulary. Refuses one that is not quadratic in the velocities, or whose mass
// matrix is singular everywhere.
//
// If loops are given, its long sums stay loops. For that, each velocity must belong to a single term of the sums, once
// those with the same range are added up. Otherwise the error is CONTACT_ERROR_UNSUPPORTED. The pivots are left out.
Legendre transform_lagrangian(Graph& graph, Loops* loops, Reading terms);

bool has_lagrangian(const Vocabulary& vocabulary);

// Whether the vocabulary's L has terms that are linear in the velocities, as a magnetic field gives.
bool has_momentum_at_rest(const SharedVocabulary& vocabulary);

// Whether the graph belongs to a Lagrangian whose mass matrix is singular at this point, with these values of the
// graph's parameters. A system of more than 1,000 positions is not examined.
bool is_mass_singular(const Graph& graph, const std::vector<double>& parameters, double t, const double* state);

inline constexpr std::string_view kSingularMass =
    "the mass matrix of L is singular, as it is when a mass is zero or when polar coordinates are on their axis";

}  // namespace contact
