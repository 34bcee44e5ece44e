// Failures, and how they leave the library as a status and a message.
#pragma once

#include <contact/contact.h>

#include <array>
#include <charconv>
#include <cstdint>
#include <exception>
#include <new>
#include <string_view>

namespace contact::mpi {

// At most `room` bytes from the start of the text, with no character of UTF-8 cut in two.
inline std::string_view whole_characters(std::string_view text, std::size_t room) {
  while (room > 0 && room < text.size() && (text[room] & 0xC0) == 0x80) --room;
  return text.substr(0, room);
}

// Allocates nothing, and can be sent as bytes.
class Message {
 public:
  template <class... Pieces>
  static Message of(const Pieces&... pieces) {
    Message message;
    (message.append(pieces), ...);
    return message;
  }

  const char* c_str() const { return text_.data(); }

 private:
  void append(std::string_view piece) {
    piece = whole_characters(piece, text_.size() - 1 - size_);
    size_ += piece.copy(text_.data() + size_, piece.size());
  }

  void append(std::int64_t number) {
    std::array<char, 24> digits{};
    std::to_chars(digits.data(), digits.data() + digits.size() - 1, number);
    append(digits.data());
  }

  std::array<char, 2048> text_{};
  std::size_t size_ = 0;
};

struct Failure : std::exception {
  template <class... Pieces>
  explicit Failure(contact_status code, const Pieces&... pieces) : status(code), message(Message::of(pieces...)) {}

  const char* what() const noexcept override { return message.c_str(); }

  contact_status status;
  Message message;
};

// The exception that is being handled.
Failure current_failure() noexcept;

// Makes that this thread's last error, and returns its status.
contact_status fail_with_current_exception() noexcept;

template <class Body>
contact_status guarded(Body body) noexcept {
  try {
    body();
    return CONTACT_OK;
  } catch (...) {
    return fail_with_current_exception();
  }
}

// For the functions of contact.h.
inline void check(contact_status status) {
  if (status != CONTACT_OK) throw Failure(status, contact_last_error());
}

template <class T>
T* required(T* pointer, const char* name) {
  if (pointer == nullptr) throw Failure(CONTACT_ERROR_ARGUMENT, "the argument \"", name, "\" is NULL");
  return pointer;
}

}  // namespace contact::mpi
