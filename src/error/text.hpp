// UTF-8, as formulas are read and messages are written.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace contact {

struct Character {
  char32_t code;
  std::size_t bytes;
};

inline bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

// Of a text that is not empty. None if the bytes are not valid.
inline std::optional<Character> first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return Character{lead, 1};
  constexpr std::array<char32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
  const std::size_t bytes = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC0 || lead >= 0xF8 || bytes > text.size()) return std::nullopt;
  char32_t code = lead & (0x7FU >> bytes);
  for (const char byte : text.substr(1, bytes - 1)) {
    if (!is_continuation(byte)) return std::nullopt;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  if (code < kLeast[bytes] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return std::nullopt;
  return Character{code, bytes};
}

// The longest start of the text that has at most `bytes` bytes and ends on a whole character.
inline std::string_view whole_characters(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && is_continuation(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

// The text, cut to a length that suits a message.
inline std::string excerpt(std::string_view text, std::size_t bytes = 160) {
  return text.size() <= bytes ? std::string(text) : std::string(whole_characters(text, bytes)) + "...";
}

}  // namespace contact
