// The library computes in a floating-point environment of its own, and afterwards restores the caller's, with its
// flags. The caller may have turned on traps or another rounding mode, while a failing step makes NaNs on purpose.
#pragma once

#include <cfenv>
#include <cstdint>

#if defined(__x86_64__) || defined(__aarch64__)
#include <fpu_control.h>
#endif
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
// Sets the default modes of the x87 unit, which computes with long double, for as long as this object lives. Reading
// that unit is quick and writing it is slow, so it is written only if the caller has changed its modes, or if the
// library has raised a flag in it.
class DefaultX87 {
 public:
  DefaultX87() {
    _FPU_GETCW(modes_);
    if (modes_ == _FPU_DEFAULT) return;
    const fpu_control_t usual = _FPU_DEFAULT;
    __asm__ volatile("fnclex");  // a flag whose trap is on would go off at the next instruction
    _FPU_SETCW(usual);
  }

  ~DefaultX87() {
    if (modes_ == _FPU_DEFAULT && flags() == flags_) return;
    std::fenv_t environment = present_floating_point();
    environment.__control_word = modes_;
    environment.__status_word = flags_;
    std::fesetenv(&environment);
  }

  DefaultX87(const DefaultX87&) = delete;
  DefaultX87& operator=(const DefaultX87&) = delete;

 private:
  static std::uint16_t flags() {
    std::uint16_t status = 0;
    __asm__ volatile("fnstsw %0" : "=a"(status) : : "memory");
    return status & 0x3FU;
  }

  fpu_control_t modes_ = 0;
  std::uint16_t flags_ = flags();
};

// Sets the environment for taking steps, which costs only nanoseconds. Subnormal numbers are flushed to zero, because
// they would slow a decaying trajectory down a hundredfold.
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
  DefaultX87 x87_;
  unsigned saved_ = _mm_getcsr();
};
#elif defined(__aarch64__)
// The same on Arm, where one register has all the modes and another has the flags.
class SteppingFloatingPoint {
 public:
  SteppingFloatingPoint() {
    constexpr fpu_control_t kNoTrapsNoSubnormals = 1U << 24U;
    _FPU_GETCW(modes_);
    _FPU_GETFPSR(flags_);
    _FPU_SETCW(kNoTrapsNoSubnormals);
  }
  ~SteppingFloatingPoint() {
    _FPU_SETFPSR(flags_);
    _FPU_SETCW(modes_);
  }
  SteppingFloatingPoint(const SteppingFloatingPoint&) = delete;
  SteppingFloatingPoint& operator=(const SteppingFloatingPoint&) = delete;

 private:
  fpu_control_t modes_ = 0;
  fpu_fpsr_t flags_ = 0;
};
#else
using SteppingFloatingPoint = DefaultFloatingPoint;
#endif

}  // namespace contact
