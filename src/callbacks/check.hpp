// Checks the derivatives that a callback gives, by comparing them with finite differences of its values.
#pragma once

#include <vector>

#include "callbacks/callback.hpp"
#include "symbolic/vocabulary.hpp"

namespace contact {

// Makes the check at the time t and the state z. A method is checked for a step of size h. Throws
// CONTACT_ERROR_DERIVATIVE for a mismatch, or the callback's own status if the callback fails.
void check_derivatives(const Callback& callback, const Vocabulary& names, double t, double h,
                       const std::vector<double>& z);

}  // namespace contact
