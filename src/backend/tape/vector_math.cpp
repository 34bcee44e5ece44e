#include "backend/tape/vector_math.hpp"

#include <array>
#include <cmath>

// The vector function ABI of x86-64 puts the width and the number of arguments into the name of a function.
#define CONTACT_FOURS_1(name) _ZGVdN4v_##name
#define CONTACT_FOURS_2(name) _ZGVdN4vv_##name
#define CONTACT_EIGHTS_1(name) _ZGVeN8v_##name
#define CONTACT_EIGHTS_2(name) _ZGVeN8vv_##name

#ifdef CONTACT_WITH_LIBMVEC
// These are declared without their arguments, and only ever called through a pointer of their true type. Before glibc
// 2.35, libmvec had only sin, cos, exp, log and pow. The symbols are weak, so the address of a missing function is
// null.
extern "C" {
#define CONTACT_FUNCTION(name, arity, ...)          \
  [[gnu::weak]] void CONTACT_FOURS_##arity(name)(); \
  [[gnu::weak]] void CONTACT_EIGHTS_##arity(name)();
#define CONTACT_DEFINED(...)
#include "symbolic/elementary_table.hpp"
}
#endif

namespace contact {
namespace {

using Address = void (*)();
using ScalarOf1 = double (*)(double);
using ScalarOf2 = double (*)(double, double);

Address scalar_form(Elementary function) {
  switch (function) {
#define CONTACT_FUNCTION(name, arity, ...) \
  case Elementary::name:                   \
    return reinterpret_cast<Address>(static_cast<ScalarOf##arity>(&::name));
#define CONTACT_DEFINED(...)
#include "symbolic/elementary_table.hpp"
    case Elementary::spline: return reinterpret_cast<Address>(&read_spline);
    default: return nullptr;
  }
}

}  // namespace

MathFunction math_function(Elementary function, [[maybe_unused]] Isa isa) {
#ifdef CONTACT_WITH_LIBMVEC
  static constexpr std::array kVectorForms{
#define CONTACT_FUNCTION(name, arity, ...) std::array{&CONTACT_FOURS_##arity(name), &CONTACT_EIGHTS_##arity(name)},
#define CONTACT_DEFINED(...) std::array<Address, 2>{},
#include "symbolic/elementary_table.hpp"
  };
  const auto [on_four, on_eight] = kVectorForms[static_cast<std::size_t>(function)];
  if (on_eight != nullptr && isa == Isa::avx512) return {on_eight, 8};
  if (on_four != nullptr && isa == Isa::avx2) return {on_four, 4};
#endif
  return {scalar_form(function), 1};
}

// The compiler merges the two calls into one call of sincos.
SineAndCosine sine_and_cosine(double a) { return {std::sin(a), std::cos(a)}; }

}  // namespace contact
