// Cuts a formula into tokens. All that has to do with encodings and ways of typing ends here.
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
  // Reads only that part of the text. Errors count their columns in the whole.
  Lexer(std::string_view text, Span part) : text_(text.substr(0, part.end)), offset_(part.begin) {}

  // The next token, and `end` ever after the last.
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

// An error at a byte of the formula, which the message gives as a column, and as a line too if there are several.
Error formula_error(std::string_view text, std::size_t offset, const std::string& message,
                    contact_status status = CONTACT_ERROR_FORMULA);

}  // namespace contact
