// The modified Hamiltonian of a plan: the series in h whose exact flow, for the time h, is a step of size h.
#pragma once

#include <string>
#include <string_view>

#include "plan/choose/plan.hpp"

namespace contact {

// Returns the series as a formula. The option `through` gives the last power of h, and `step` gives the name of h.
std::string modified_hamiltonian(const Plan& plan, std::string_view options);

}  // namespace contact
