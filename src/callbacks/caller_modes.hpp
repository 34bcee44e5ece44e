// The user's code runs with the floating-point modes of the program that called the library: its rounding, its traps
// and its treatment of subnormal numbers. A callback may hand its thread to other tasks of that program, as a Julia
// task does when it yields, and those must never see the library's own modes.
#pragma once

#include <cfenv>
#include <optional>

namespace contact {

inline femode_t present_modes() {
  femode_t modes{};
  fegetmode(&modes);
  return modes;
}

// The modes of the call for which this thread is working. Each entry point sets them, and hands them on to its threads.
inline thread_local std::optional<femode_t> modes_of_caller;

// Sets those modes for as long as this object lives.
class InCallerModes {
 public:
  InCallerModes() {
    if (of_caller_) fesetmode(&*of_caller_);
  }
  ~InCallerModes() {
    fesetmode(&of_library_);
    modes_of_caller = of_caller_;  // the callback may have called the library itself
  }
  InCallerModes(const InCallerModes&) = delete;
  InCallerModes& operator=(const InCallerModes&) = delete;

 private:
  femode_t of_library_ = present_modes();
  std::optional<femode_t> of_caller_ = modes_of_caller;
};

}  // namespace contact
