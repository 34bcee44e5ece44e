// The exception of the core. The C interface turns it into a status and the thread's last error.
#pragma once

#include <contact/contact.h>
#include <fmt/format.h>

#include <stdexcept>
#include <utility>

#include "error/text.hpp"

namespace contact {

class Error : public std::runtime_error {
 public:
  template <class... Args>
  Error(contact_status status, fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)), status_(status) {}

  contact_status status() const { return status_; }

  // For a mistake in a formula, the byte at which it was found.
  std::size_t offset() const { return offset_; }
  void set_offset(std::size_t offset) { offset_ = offset; }

 private:
  contact_status status_;
  std::size_t offset_ = 0;
};

}  // namespace contact
