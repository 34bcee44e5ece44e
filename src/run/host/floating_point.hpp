// The library computes in a floating-point environment of its own, and afterwards restores the caller's, with its
// flags. The caller may have turned on traps or another rounding mode, while a failing step makes NaNs on purpose.
#pragma once

#include <cfenv>

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace contact {

inline std::fenv_t present_floating_point() {
  std::fenv_t environment{};
  std::fegetenv(&environment);
  return environment;
}

// Sets the default environment, or the given one, for as long as this object lives. Planning and compiling use it.
class DefaultFloatingPoint {
 public:
  explicit DefaultFloatingPoint(const std::fenv_t* environment = FE_DFL_ENV) { std::fesetenv(environment); }
  ~DefaultFloatingPoint() { std::fesetenv(&saved_); }
  DefaultFloatingPoint(const DefaultFloatingPoint&) = delete;
  DefaultFloatingPoint& operator=(const DefaultFloatingPoint&) = delete;

 private:
  std::fenv_t saved_ = present_floating_point();
};

#ifdef __x86_64__
// Sets the environment for taking steps. That costs only nanoseconds, since it leaves the x87 unit for long double
// alone. Subnormal numbers are flushed to zero, because they would slow a decaying trajectory down a hundredfold.
class SteppingFloatingPoint {
 public:
  SteppingFloatingPoint() {
    constexpr unsigned kFlags = 0x3F;  // kept as they are, since changing them stalls some CPUs
    constexpr unsigned kNoTrapsNoSubnormals = 0x9FC0;
    _mm_setcsr((saved_ & kFlags) | kNoTrapsNoSubnormals);
  }
  ~SteppingFloatingPoint() { _mm_setcsr(saved_); }
  SteppingFloatingPoint(const SteppingFloatingPoint&) = delete;
  SteppingFloatingPoint& operator=(const SteppingFloatingPoint&) = delete;

 private:
  unsigned saved_ = _mm_getcsr();
};
#else
using SteppingFloatingPoint = DefaultFloatingPoint;
#endif

}  // namespace contact
