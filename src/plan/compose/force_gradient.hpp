// Prepares a drift and a kick for a force-gradient scheme, whose kicks need the second derivatives of the potential.
#pragma once

#include <vector>

#include "plan/split/piece.hpp"
#include "schemes/scheme.hpp"

namespace contact {

// Whether the planner should take a force-gradient scheme by itself. The two pieces must suit an RKN scheme. The answer
// is no wherever the second derivatives may lack a value although the force has one, so that a run fails no sooner than
// with another scheme.
bool favours_force_gradient(const std::vector<Piece>& pieces);

// Gives the kick its term in σ³ (flows/force_gradient.cpp). The pieces must suit an RKN scheme. Throws
// CONTACT_ERROR_OPTION for a callback, and CONTACT_ERROR_UNSUPPORTED for sums that are loops, which the planner may
// then write out.
void add_force_gradient(const Scheme& scheme, std::vector<Piece>& pieces);

}  // namespace contact
