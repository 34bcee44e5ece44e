// A text that is being read, and the errors that point into it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "error/error.hpp"

namespace contact {

// A range of bytes of the text.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::string_view of(std::string_view text) const { return text.substr(begin, end - begin); }
};

struct SourceText {
  std::string_view text;
  bool is_model = false;

  Span whole() const { return {0, text.size()}; }

  // That part of the text, on one line and cut to a length that suits a message.
  std::string shown(Span span) const;

  // The line of this byte, from 1. Lines may end as on Unix, on Windows or on old Macs.
  std::size_t line_of(std::size_t offset) const;

  // An error at this byte. The message gives the column, and the line too if the text is a model or has several lines.
  Error error(std::size_t offset, const std::string& message, contact_status status = CONTACT_ERROR_FORMULA) const;

  // Refuses a text that is longer than the parser takes.
  void check_size() const;
};

}  // namespace contact
