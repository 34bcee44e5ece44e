// What every entry point of the C interface does: check its pointers, and let no exception out.
#pragma once

#include <contact/contact.h>

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>

#include "callbacks/caller_modes.hpp"
#include "error/error.hpp"
#include "run/host/floating_point.hpp"

namespace contact {

// Makes the message this thread's last error, and returns the status. Allocates nothing.
contact_status fail(contact_status status, std::string_view message) noexcept;

// The same for the exception that is being handled.
contact_status fail_with_current_exception() noexcept;

// Runs the body, which may return a status, in the library's floating-point environment.
template <class Body>
contact_status guarded(Body body) noexcept {
  modes_of_caller = Modes();
  const SteppingFloatingPoint environment;
  try {
    if constexpr (std::is_void_v<decltype(body())>) {
      body();
      return CONTACT_OK;
    } else {
      return body();
    }
  } catch (...) {
    return fail_with_current_exception();
  }
}

[[noreturn]] void refuse_null(const char* name);

template <class T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) refuse_null(name);
  return pointer;
}

// Where a new handle goes. It is NULL until the handle has been made.
template <class Handle>
Handle*& cleared(Handle** out) {
  return *required(out, "out") = nullptr;
}

inline std::string_view options_or_defaults(const char* options) { return options == nullptr ? "" : options; }

// An array with no elements may be NULL.
template <class T>
T* required(T* array, int64_t length, const char* name) {
  return length == 0 ? array : required(array, name);
}

inline std::optional<std::string_view> if_given(const char* text) {
  return text == nullptr ? std::nullopt : std::optional<std::string_view>(text);
}

// The protocol of the describe functions.
void copy_text(const std::string& source, char* text, int64_t capacity, int64_t* needed);

// The protocol of the functions that save to memory.
void copy_bytes(std::string_view source, void* bytes, int64_t capacity, int64_t* needed);

// The size of the bytes from which a handle is loaded.
std::uint64_t size_of_bytes(const void* bytes, int64_t size);

}  // namespace contact
