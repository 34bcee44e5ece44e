#include "formula/lexer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

namespace contact {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::u32string_view kSuperscriptDigits = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

Character decode(std::string_view text, std::size_t offset) {
  if (const auto byte = static_cast<unsigned char>(text[offset]); byte < 0x80) return {byte, 1};
  if (const std::optional<Character> character = first_character(text.substr(offset))) return *character;
  throw formula_error(text, offset,
                      fmt::format("the byte 0x{:02X} is not valid UTF-8; save the text as UTF-8",
                                  static_cast<unsigned char>(text[offset])));
}

bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }

bool is_space(char32_t c) {
  constexpr std::u32string_view kSpaces = U"\u00A0\u0085\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF";
  if (c < 0x80) return c == ' ' || (c >= '\t' && c <= '\r');
  return (c >= 0x2000 && c <= 0x200B) || kSpaces.find(c) != std::u32string_view::npos;
}

// The letters of the world's alphabets and of mathematics, without operators or punctuation.
bool is_letter(char32_t c) {
  constexpr std::array<std::pair<char32_t, char32_t>, 13> kRanges{{{'A', 'Z'},
                                                                   {'a', 'z'},
                                                                   {'_', '_'},
                                                                   {0xB5, 0xB5},
                                                                   {0xC0, 0xD6},
                                                                   {0xD8, 0xF6},
                                                                   {0xF8, 0x2AF},
                                                                   {0x386, 0x1FFF},
                                                                   {0x2100, 0x214F},
                                                                   {0x2206, 0x2206},
                                                                   {0x3040, 0xD7A3},
                                                                   {0x1D400, 0x1D7CB},
                                                                   {0x20000, 0x2FFFF}}};
  return std::any_of(kRanges.begin(), kRanges.end(), [c](auto range) { return c >= range.first && c <= range.second; });
}

// Digits, accents and subscripts may follow the first letter.
bool continues_name(char32_t c) {
  return is_letter(c) || is_digit(c) || (c >= 0x300 && c <= 0x36F) || (c >= 0x2080 && c <= 0x2089) ||
         (c >= 0x2090 && c <= 0x209C);
}

bool is_superscript_digit(char32_t c) { return kSuperscriptDigits.find(c) != std::u32string_view::npos; }

std::optional<TokenKind> punctuation(char32_t c) {
  switch (c) {
    case '+': return TokenKind::plus;
    case '-':
    case U'−':
    case U'–': return TokenKind::minus;
    case '*':
    case U'·':
    case U'⋅':
    case U'∗':
    case U'×': return TokenKind::times;
    case '/':
    case U'÷':
    case U'∕': return TokenKind::divide;
    case '^': return TokenKind::power;
    case '(': return TokenKind::open_round;
    case ')': return TokenKind::close_round;
    case '[': return TokenKind::open_square;
    case ']': return TokenKind::close_square;
    case ',': return TokenKind::comma;
    case ':': return TokenKind::colon;
    case '=': return TokenKind::equals;
    default: return std::nullopt;
  }
}

std::string_view advice_on(char32_t c) {
  switch (c) {
    case '{':
    case '}': return "; group with ( and )";
    case '\\': return R"(; write "gamma" for "\gamma", and "a/b" for "\frac{a}{b}")";
    case U'√': return "; write sqrt(...)";
    case U'½': return "; write 1/2";
    case U'∑': return "; write sum(i=1:n, ...)";
    case '|': return "; for |a| write sqrt(a^2)";
    default: return "";
  }
}

}  // namespace

Token Lexer::next() {
  while (is_space(peek())) advance();
  Token token;
  token.span.begin = offset_;
  const char32_t c = peek();
  if (offset_ == text_.size()) {
    token.kind = TokenKind::end;
  } else if (is_digit(c) || (c == '.' && has_digit_at(offset_ + 1))) {
    token.kind = TokenKind::number;
    token.value = read_number();
  } else if (is_superscript_digit(c) || c == U'⁻') {
    token.kind = TokenKind::superscript;
    token.value = read_superscript();
  } else if (is_letter(c)) {
    token.kind = TokenKind::name;
    while (continues_name(peek())) advance();
  } else if (text_.substr(offset_, 2) == "**") {
    token.kind = TokenKind::power;
    offset_ += 2;
  } else if (const std::optional<TokenKind> kind = punctuation(c)) {
    token.kind = *kind;
    advance();
  } else {
    const std::string_view shown = c < ' ' ? "?" : text_.substr(offset_, decode(text_, offset_).bytes);
    throw formula_error(text_, offset_,
                        fmt::format("the character \"{}\" (U+{:04X}) has no meaning in a formula{}", shown,
                                    static_cast<std::uint32_t>(c), advice_on(c)));
  }
  token.span.end = offset_;
  return token;
}

char32_t Lexer::peek() const { return offset_ < text_.size() ? decode(text_, offset_).code : 0; }

void Lexer::advance() { offset_ += decode(text_, offset_).bytes; }

bool Lexer::has_digit_at(std::size_t offset) const {
  return offset < text_.size() && is_digit(static_cast<unsigned char>(text_[offset]));
}

double Lexer::read_number() {
  const std::size_t begin = offset_;
  std::string plain;
  const auto take_digits = [&] {
    while (has_digit_at(offset_)) plain += text_[offset_++];
  };
  take_digits();
  if (peek() == '.') {
    plain += text_[offset_++];
    take_digits();
  }
  if (std::u32string_view(U"eEdD").find(peek()) != std::u32string_view::npos) {
    const std::size_t mantissa_end = offset_;
    advance();
    const std::optional<TokenKind> sign = punctuation(peek());
    if (sign == TokenKind::plus || sign == TokenKind::minus) advance();
    if (has_digit_at(offset_)) {
      plain += sign == TokenKind::minus ? "e-" : "e";
      take_digits();
    } else {
      offset_ = mantissa_end;
    }
  }
  double value = 0;
  if (std::from_chars(plain.data(), plain.data() + plain.size(), value).ec != std::errc()) {
    throw formula_error(text_, begin,
                        fmt::format("{} is beyond the range of a double", excerpt(Span{begin, offset_}.of(text_))));
  }
  return value;
}

double Lexer::read_superscript() {
  const std::size_t begin = offset_;
  const bool negative = peek() == U'⁻';
  if (negative) advance();
  if (!is_superscript_digit(peek())) throw formula_error(text_, begin, "\"⁻\" has no digits; write ^(-...)");
  double value = 0;
  for (; is_superscript_digit(peek()); advance()) {
    value = 10 * value + static_cast<double>(kSuperscriptDigits.find(peek()));
  }
  return negative ? -value : value;
}

Error formula_error(std::string_view text, std::size_t offset, const std::string& message, contact_status status) {
  std::string_view before = text.substr(0, offset);
  if (before.substr(0, kByteOrderMark.size()) == kByteOrderMark) before.remove_prefix(kByteOrderMark.size());
  const auto line = 1 + std::count(before.begin(), before.end(), '\n');
  if (line > 1) before.remove_prefix(before.rfind('\n') + 1);
  const auto column = 1 + std::count_if(before.begin(), before.end(), [](char c) { return !is_continuation(c); });
  Error error = text.find('\n') == std::string_view::npos
                    ? Error(status, "formula, column {}: {}", column, message)
                    : Error(status, "formula, line {}, column {}: {}", line, column, message);
  error.set_offset(offset);
  return error;
}

}  // namespace contact
