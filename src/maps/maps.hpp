// Builds a single contact map from formulas, such as a generating function. docs/mathematics.md lists the kinds.
#pragma once

#include <memory>
#include <string_view>

#include "symbolic/program.hpp"

namespace contact {

// Returns the map as a step program with one call of one routine. The slots are the state and then the conformal
// factor. The parameters of the program are just those that the formulas use.
Program make_map(std::size_t n, std::string_view kind, std::string_view formulas);

}  // namespace contact
