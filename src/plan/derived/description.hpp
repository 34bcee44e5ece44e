// A plan in words.
#pragma once

#include <string>

#include "plan/choose/plan.hpp"

namespace contact {

// The pieces, their flows and the reasons for them, the scheme and the order reached, one line for each.
std::string describe(const Plan& plan);

// For a state with n positions.
std::string to_text(const Box& box, std::size_t n);

}  // namespace contact
