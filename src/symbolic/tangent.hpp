// Derivatives along one direction, by forward accumulation. Unlike a gradient, they pass through every procedure.
#pragma once

#include "symbolic/expression.hpp"

namespace contact {

// How the roots vary when each of the seeds, which may be any nodes, varies as given. Other symbols stay fixed.
Vector tangents(const Vector& roots, const Vector& seeds, const Vector& variations);

}  // namespace contact
