// The elementary functions as an enumeration, and their values. Both are made from elementary_table.hpp.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

namespace contact {

enum class Elementary : std::uint8_t {
#define CONTACT_FUNCTION(name, ...) name,
#define CONTACT_DEFINED(name, ...) name,
#include "symbolic/elementary_table.hpp"
};

// The value from the C maths library. A function of one argument ignores b. A function that the table defines by an
// expression never reaches a graph or a tape, and has no value here.
template <class Real>
Real value_of(Elementary function, Real a, Real b = 0) {
#define CONTACT_ARGUMENTS_1 a
#define CONTACT_ARGUMENTS_2 a, b
  switch (function) {
#define CONTACT_FUNCTION(name, arity, ...) \
  case Elementary::name:                   \
    return std::name(CONTACT_ARGUMENTS_##arity);
#define CONTACT_DEFINED(...)
#include "symbolic/elementary_table.hpp"
    default: return std::numeric_limits<Real>::quiet_NaN();
  }
#undef CONTACT_ARGUMENTS_1
#undef CONTACT_ARGUMENTS_2
}

}  // namespace contact
