// Cuts a text into tokens. Only the lexer deals with UTF-8, with comments, and with the different ways to type a symbol
// such as the minus sign.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formula/source.hpp"

namespace contact {

enum class TokenKind : std::uint8_t {
  number,
  superscript,  // a whole exponent such as ² or ⁻¹
  name,
  prime,
  plus,
  minus,
  times,
  divide,
  modulo,
  power,
  root,
  bar,
  open_round,
  close_round,
  open_square,
  close_square,
  open_brace,
  close_brace,
  comma,
  colon,
  semicolon,
  equals,
  end,
};

struct Token {
  TokenKind kind = TokenKind::end;
  Span span;
  double value = 0;           // of a number or a superscript
  std::string_view name;      // of a name, without what stands before it in np.cos, std::sin or \gamma
  bool is_qualified = false;  // The name is from a library of mathematics, as in np.cos or math.pi.
  bool is_tex = false;        // The name follows a backslash.
  bool starts_line = false;
};

// The bracket that closes this one, or none if it is no opening bracket.
std::optional<TokenKind> closing_of(TokenKind opening);

bool is_closing(TokenKind kind);

// The error for an opening bracket, or a bar, that has no partner.
Error never_closed(SourceText source, const Token& opening);

class Lexer {
 public:
  // Reads only the given part of the text. Errors count their columns from the start of the whole text.
  Lexer(SourceText source, Span part) : source_(source), text_(source.text.substr(0, part.end)), offset_(part.begin) {}

  // Returns the next token. After the last token, every call returns `end`.
  Token next();

  // The token that the next call will return.
  Token ahead() const { return Lexer(*this).next(); }

 private:
  Character decode() const;
  char32_t peek() const { return offset_ < text_.size() ? decode().code : 0; }
  void advance() { offset_ += decode().bytes; }
  bool accept(std::string_view word);
  bool has_digit_at(std::size_t offset) const;
  bool skip_blanks();
  std::string_view read_word();
  void read_name(Token& token);
  double read_number();
  void skip_kind(std::size_t begin);
  double read_superscript();
  Error stray_character() const;

  SourceText source_;
  std::string_view text_;
  std::size_t offset_;
};

}  // namespace contact
