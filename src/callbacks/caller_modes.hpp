// The user's code runs with the floating-point modes of the program that called the library: its rounding, its traps
// and its treatment of subnormal numbers. A callback may hand its thread to other tasks of that program, as a Julia
// task does when it yields, and those must never see the library's own modes.
#pragma once

#include <cfenv>
#include <optional>

#ifdef __x86_64__
#include <fpu_control.h>
#include <xmmintrin.h>
#endif

namespace contact {

// The modes that the thread had when this object was made.
class Modes {
 public:
#ifdef __x86_64__
  // This takes a third of the time of fegetmode and fesetmode. The x87 unit is hardly ever set differently.
  Modes() { _FPU_GETCW(x87_); }

  void set_in_place_of(const Modes& present) const {
    constexpr unsigned kFlags = 0x3F;  // kept as they are, since changing them stalls some CPUs
    _mm_setcsr((present.sse_ & kFlags) | (sse_ & ~kFlags));
    if (x87_ != present.x87_) set_x87();
  }

  void restore_after(const Modes& others) const {
    _mm_setcsr(sse_);
    if (x87_ != others.x87_) set_x87();
  }

 private:
  // On the x87 unit, a flag that is already raised goes off as soon as its trap is turned on. So the flags are cleared.
  // The entry point gives the caller its own flags back.
  void set_x87() const {
    __asm__ volatile("fnclex");
    _FPU_SETCW(x87_);
  }

  unsigned sse_ = _mm_getcsr();
  fpu_control_t x87_ = 0;
#else
  // On Arm these read and write the one register that has all the modes, with the flushing of subnormal numbers.
  Modes() { fegetmode(&modes_); }

  void set_in_place_of(const Modes& /*present*/) const { fesetmode(&modes_); }
  void restore_after(const Modes& /*others*/) const { fesetmode(&modes_); }

 private:
  femode_t modes_{};
#endif
};

// The modes of the call for which this thread is working. Each entry point sets them, and hands them on to its threads.
inline thread_local std::optional<Modes> modes_of_caller;

// Sets those modes for as long as this object lives.
class InCallerModes {
 public:
  InCallerModes() { of_caller_.set_in_place_of(of_library_); }
  ~InCallerModes() {
    of_library_.restore_after(of_caller_);
    *current_ = of_caller_;  // the callback may have called the library itself
  }
  InCallerModes(const InCallerModes&) = delete;
  InCallerModes& operator=(const InCallerModes&) = delete;

 private:
  Modes of_library_;
  std::optional<Modes>* current_ = &modes_of_caller;
  Modes of_caller_ = current_->value_or(of_library_);
};

}  // namespace contact
