// The modified Hamiltonian of a plan: the series in h whose exact flow, for the time h, is a step of size h.
#pragma once

#include <string>
#include <string_view>

#include "plan/choose/plan.hpp"

namespace contact {

// As a formula. The options are `through`, the last power of h, and `step`, its name.
std::string modified_hamiltonian(const Plan& plan, std::string_view options);

}  // namespace contact
