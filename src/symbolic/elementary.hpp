// The elementary functions of one argument that an expression can hold.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string_view>

// Applies X to the name of each function, which is also its name in the C maths library.
#define CONTACT_FOR_EACH_ELEMENTARY(X) \
  X(exp) X(expm1) X(log) X(sin) X(cos) X(tan) X(sinh) X(cosh) X(tanh) X(asin) X(acos) X(atan)

namespace contact {

#define CONTACT_ENUMERATOR(f) f,
enum class Elementary : std::uint8_t { CONTACT_FOR_EACH_ELEMENTARY(CONTACT_ENUMERATOR) };
#undef CONTACT_ENUMERATOR

#define CONTACT_NAME(f) std::string_view(#f),
inline constexpr std::array kElementaryNames{CONTACT_FOR_EACH_ELEMENTARY(CONTACT_NAME)};
#undef CONTACT_NAME

inline std::string_view name_of(Elementary function) { return kElementaryNames[static_cast<std::size_t>(function)]; }

template <class Real>
Real value_of(Elementary function, Real argument) {
  switch (function) {
#define CONTACT_CASE(f) \
  case Elementary::f: return std::f(argument);
    CONTACT_FOR_EACH_ELEMENTARY(CONTACT_CASE)
#undef CONTACT_CASE
  }
  return argument;
}

}  // namespace contact
