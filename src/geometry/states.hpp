// Checks of the dimensions and the states that a caller gives.
#pragma once

#include <cstddef>
#include <cstdint>

#include "symbolic/vocabulary.hpp"

namespace contact {

inline constexpr std::int64_t kMaxDimension = 1'000'000;

// Refuses an n that is not from 1 to kMaxDimension.
std::size_t checked_dimension(std::int64_t n);

// Refuses a time, a length or a value that cannot be the states of `members` members with these variables.
void check_states(const Vocabulary& names, double t, const double* z, std::int64_t length, std::size_t members = 1);

// Refuses a length other than (2n + 1)·members.
void check_length(std::size_t n, std::int64_t length, std::size_t members = 1);

}  // namespace contact
