// Compares what a callback gives as derivatives with differences of its values.
#pragma once

#include <vector>

#include "callbacks/callback.hpp"

namespace contact {

// At the time t and the state z, and for a method with a step of size h. Throws CONTACT_ERROR_DERIVATIVE for a
// mismatch, and the callback's own status if it fails there.
void check_derivatives(const Callback& callback, double t, double h, const std::vector<double>& z);

}  // namespace contact
