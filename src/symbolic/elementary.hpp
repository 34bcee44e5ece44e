// The elementary functions as an enumeration, and their values. Both are made from elementary_table.hpp.
#pragma once

#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>

namespace contact {

enum class Elementary : std::uint8_t {
#define CONTACT_FUNCTION(name, ...) name,
#define CONTACT_DEFINED(name, ...) name,
#include "symbolic/elementary_table.hpp"
};

// The value of Elementary::spline, which spline.hpp explains.
double read_spline(double argument, double key);

// Computes a function that the C maths library lacks from simpler operations, or returns nothing for any other
// function. The operations act on numbers, or on the instructions of a tape. A NaN in an argument gives a NaN.
template <class Value, class Operations>
std::optional<Value> composed(Elementary function, Value a, Value b, Operations& with) {
  const auto by_sign = [&with](Value test, Value above, Value below, Value on) {
    return with.select(test, above, with.select(with.negate(test), below, on));
  };
  const auto mean = [&] {
    const Value half = with.constant(0.5);
    const Value first = with.multiply(half, a);
    return with.add(first, with.multiply(half, b));
  };
  switch (function) {
    case Elementary::abs: return with.abs(a);
    case Elementary::sign:
    case Elementary::heaviside: {
      const bool is_sign = function == Elementary::sign;
      const Value above = with.constant(1);
      const Value below = with.constant(is_sign ? -1 : 0);
      return by_sign(a, above, below, is_sign ? a : with.add(a, with.constant(0.5)));
    }
    case Elementary::min:
    case Elementary::max: {
      const Value excess = with.add(a, with.negate(b));
      return function == Elementary::max ? by_sign(excess, a, b, mean()) : by_sign(excess, b, a, mean());
    }
    case Elementary::sech: return with.reciprocal(with.elementary(Elementary::cosh, a));
    case Elementary::csch: return with.reciprocal(with.elementary(Elementary::sinh, a));
    default: return std::nullopt;
  }
}

template <class Real>
Real value_of(Elementary function, Real a, Real b = 0);

template <class Real>
struct OperationsOnNumbers {
  static Real constant(double number) { return number; }
  static Real add(Real a, Real b) { return a + b; }
  static Real multiply(Real a, Real b) { return a * b; }
  static Real negate(Real a) { return -a; }
  static Real reciprocal(Real a) { return 1 / a; }
  static Real abs(Real a) { return std::abs(a); }
  static Real select(Real test, Real then, Real otherwise) { return test > 0 ? then : otherwise; }
  static Real elementary(Elementary function, Real a) { return value_of(function, a); }
};

// A function of one argument ignores b. A function that the table defines by an expression never reaches a graph or a
// tape, and has no value here.
template <class Real>
Real value_of(Elementary function, Real a, Real b) {
#define CONTACT_ARGUMENTS_1 a
#define CONTACT_ARGUMENTS_2 a, b
  switch (function) {
#define CONTACT_FUNCTION(name, arity, ...) \
  case Elementary::name:                   \
    return std::name(CONTACT_ARGUMENTS_##arity);
#define CONTACT_DEFINED(...)
#include "symbolic/elementary_table.hpp"
    case Elementary::spline: return read_spline(static_cast<double>(a), static_cast<double>(b));
    default: break;
  }
#undef CONTACT_ARGUMENTS_1
#undef CONTACT_ARGUMENTS_2
  OperationsOnNumbers<Real> on_numbers;
  return composed(function, a, b, on_numbers).value_or(std::numeric_limits<Real>::quiet_NaN());
}

}  // namespace contact
