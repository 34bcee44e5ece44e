// The names that a formula mentions. They can be found without knowing n.
#pragma once

#include <optional>
#include <set>
#include <string_view>

namespace contact {

// For "sum(i=1:n, m[i]*p[i]^2) + x1*cos(t)", the plain names are n, t and x1, and the indexed ones are m and p. The
// names of functions and the indices of sums are left out.
struct Names {
  std::set<std::string_view> plain;
  std::set<std::string_view> indexed;
};

// Refuses a formula whose grammar is wrong. The names refer to the text, which must outlive them.
Names names_in(std::string_view formula);

bool is_pi(std::string_view name);

// The number in a name that is one letter and then a number from 1, such as the 12 of x12. There is none in x0.
std::optional<double> number_in(std::string_view name);

}  // namespace contact
