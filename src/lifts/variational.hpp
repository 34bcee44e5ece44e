// The exact derivative of a numerical method on the base (x, u).
#pragma once

#include <functional>
#include <vector>

#include "lifts/lifts.hpp"
#include "lifts/prolongation.hpp"

namespace contact {

// A method for y' = rate(y, t), of any dimension. It returns one or more linear combinations of y and of rates, such as
// the new y and an estimate of its error.
using BaseMethod = std::function<std::vector<Vector>(const Rate& rate, const Vector& y)>;

// What the method returns on the base field of the prolonged H, from the point y, each with its derivative by y.
std::vector<Linearised> linearise(const Jet& z, Expr h, const Vector& y, const BaseMethod& method, Route route);

}  // namespace contact
