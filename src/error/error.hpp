// The exception of the core. The C interface turns it into a status and the thread's last error.
#pragma once

#include <contact/contact.h>
#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace contact {

class Error : public std::runtime_error {
 public:
  template <class... Args>
  Error(contact_status status, fmt::format_string<Args...> format, Args&&... args)
      : std::runtime_error(fmt::format(format, std::forward<Args>(args)...)), status_(status) {}

  contact_status status() const { return status_; }

 private:
  contact_status status_;
};

// The longest start of the text that has at most `bytes` bytes and ends on a whole UTF-8 character.
inline std::string_view whole_characters(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && (static_cast<unsigned char>(text[bytes]) & 0xC0U) == 0x80U) --bytes;
  return text.substr(0, bytes);
}

// The text, cut to a length that suits a message.
inline std::string excerpt(std::string_view text, std::size_t bytes = 160) {
  return text.size() <= bytes ? std::string(text) : std::string(whole_characters(text, bytes)) + "...";
}

}  // namespace contact
