// Describes a plan for the user, as `contact explain` prints it.
#pragma once

#include <string>

#include "plan/choose/plan.hpp"

namespace contact {

// The pieces, their flows and the reasons for them, the scheme and the order reached, one line for each.
std::string describe(const Plan& plan);

// The box as text, such as "-1 <= u <= 1". The number n of positions decides the names of the variables.
std::string to_text(const Box& box, const Vocabulary& vocabulary);

}  // namespace contact
