// Finds the number of positions from a formula.
#pragma once

#include <cstddef>

#include "formula/formula.hpp"

namespace contact {

// The least n with which the formula can be read: 3 for "x1*p3", and 15 for "sum(i=1:5, x[3*i])". A formula that uses
// n may work for many, and gets the first from `min_n` on. If no n will do, the result is an n with which reading the
// formula reports its real mistake: 3 for "x3 + 1/0".
std::size_t find_dimension(TermText formula, const Vocabulary& vocabulary, std::size_t min_n);

}  // namespace contact
