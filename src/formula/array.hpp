// Positions, momenta or parameters that share a name and differ by an index.
#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <string>

#include "error/error.hpp"
#include "symbolic/graph.hpp"

namespace contact {

inline constexpr double kMaxIndex = 1e15;

// Makes the error for one place in the formula. The reason ends its message, as in "has an index of 0".
using Complaint = std::function<Error(const std::string& reason)>;

struct Array {
  std::string name;
  Roles role = role::parameter;
  bool has_indices = true;  // Otherwise it is a single variable, whose index counts as 1.
  double first = 1;
  double last = std::numeric_limits<double>::infinity();
  std::size_t offset = 0;  // of its first element among all positions, or all momenta
  bool ends_at_n = false;

  // Refuses indices from `low` to `high` that are not all in the array.
  void check(double low, double high, const Complaint& complaint) const {
    if (low >= first && high <= last) return;
    if (std::isinf(last)) throw complaint(fmt::format("has the index {}, but indices start at {}", low, first));
    throw complaint(fmt::format("has the index {}, but indices run from {} to {}{}", low < first ? low : high, first,
                                ends_at_n ? "n = " : "", last));
  }

  std::size_t offset_of(double index) const { return offset + static_cast<std::size_t>(index - first); }

  // The place of a variable in a state with n positions.
  std::size_t place_of(double index, std::size_t n) const {
    return role == role::action ? n : offset_of(index) + (role == role::position ? 0 : n + 1);
  }
};

// The remainder that has the sign of the divisor, as in Python and Julia.
inline double floored_remainder(double dividend, double divisor) {
  const double rest = std::fmod(dividend, divisor);
  return rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest;
}

}  // namespace contact
