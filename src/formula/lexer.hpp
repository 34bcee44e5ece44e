// Cuts a formula into tokens. Only the lexer deals with UTF-8, and with the different ways to type a symbol such as
// the minus sign.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "error/error.hpp"

namespace contact {

// A range of bytes of the formula.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::string_view of(std::string_view text) const { return text.substr(begin, end - begin); }
};

enum class TokenKind : std::uint8_t {
  number,
  superscript,  // a whole exponent such as ² or ⁻¹
  name,
  plus,
  minus,
  times,
  divide,
  power,
  open_round,
  close_round,
  open_square,
  close_square,
  comma,
  colon,
  equals,
  end,
};

struct Token {
  TokenKind kind = TokenKind::end;
  Span span;
  double value = 0;  // of a number or a superscript
};

class Lexer {
 public:
  // Reads only the given part of the text. Errors count their columns from the start of the whole text.
  Lexer(std::string_view text, Span part) : text_(text.substr(0, part.end)), offset_(part.begin) {}

  // Returns the next token. After the last token, every call returns `end`.
  Token next();

 private:
  char32_t peek() const;
  void advance();
  bool has_digit_at(std::size_t offset) const;
  double read_number();
  double read_superscript();

  std::string_view text_;
  std::size_t offset_;
};

// An error at this byte offset of the formula. The message gives the column, and the line too if the text has several.
Error formula_error(std::string_view text, std::size_t offset, const std::string& message,
                    contact_status status = CONTACT_ERROR_FORMULA);

}  // namespace contact
