#include "formula/lexer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

namespace contact {
namespace {

constexpr std::u32string_view kSuperscriptDigits = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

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
    case '%': return TokenKind::modulo;
    case '^': return TokenKind::power;
    case U'√': return TokenKind::root;
    case '|': return TokenKind::bar;
    case '\'':
    case U'′':
    case U'’': return TokenKind::prime;
    case '{': return TokenKind::open_brace;
    case '}': return TokenKind::close_brace;
    case ';': return TokenKind::semicolon;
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

// The operators of several characters: Fortran's and Python's power, those of MATLAB and Julia for arrays, and TeX's.
constexpr std::array<std::pair<std::string_view, TokenKind>, 7> kLongOperators{{{"**", TokenKind::power},
                                                                                {".^", TokenKind::power},
                                                                                {".*", TokenKind::times},
                                                                                {"./", TokenKind::divide},
                                                                                {"\\cdot", TokenKind::times},
                                                                                {"\\times", TokenKind::times},
                                                                                {":=", TokenKind::equals}}};

// What TeX has only for spacing, and for the size of brackets.
constexpr std::array<std::string_view, 6> kTexBlanks{"\\left", "\\right", "\\,", "\\;", "\\!", "\\quad"};

// The prefixes under which people's languages have their functions and constants.
constexpr std::array<std::string_view, 18> kLibraries{"np.",
                                                      "numpy.",
                                                      "jnp.",
                                                      "torch.",
                                                      "math.",
                                                      "Math.",
                                                      "cmath.",
                                                      "mp.",
                                                      "mpmath.",
                                                      "sp.",
                                                      "sym.",
                                                      "sympy.",
                                                      "Base.",
                                                      "std::",
                                                      "scipy.special.",
                                                      "special.",
                                                      "SpecialFunctions.",
                                                      "MathConstants."};

std::optional<double> vulgar_fraction(char32_t c) {
  switch (c) {
    case U'½': return 1.0 / 2;
    case U'⅓': return 1.0 / 3;
    case U'⅔': return 2.0 / 3;
    case U'¼': return 1.0 / 4;
    case U'¾': return 3.0 / 4;
    default: return std::nullopt;
  }
}

std::string_view advice_on(char32_t c) {
  switch (c) {
    case U'∑': return "; write sum(i=1:n, ...)";
    case '<':
    case '>':
    case '?':
    case U'≤':
    case U'≥': return "; for a term that acts only where x > a, write heaviside(x - a) or max(0, x - a)";
    case '!': return "; there is no factorial, and a comment begins with #";
    case '"':
    case U'″': return "; a formula needs no quotation marks, and a model has H or L in place of accelerations";
    case U'°': return "; angles are in radians, so write *pi/180";
    default: return "";
  }
}

}  // namespace

std::optional<TokenKind> closing_of(TokenKind opening) {
  if (opening == TokenKind::open_round) return TokenKind::close_round;
  if (opening == TokenKind::open_square) return TokenKind::close_square;
  return opening == TokenKind::open_brace ? std::optional(TokenKind::close_brace) : std::nullopt;
}

bool is_closing(TokenKind kind) {
  return kind == TokenKind::close_round || kind == TokenKind::close_square || kind == TokenKind::close_brace;
}

Error never_closed(SourceText source, const Token& opening) {
  const std::string_view shown = opening.span.of(source.text);
  const char closing = std::string_view(")]}|")[std::string_view("([{|").find(shown)];
  return source.error(opening.span.begin, fmt::format(R"(this "{}" is never closed; add a "{}")", shown, closing));
}

Token Lexer::next() {
  Token token;
  token.starts_line = skip_blanks();
  token.span.begin = offset_;
  const char32_t c = peek();
  const auto* long_operator = std::find_if(kLongOperators.begin(), kLongOperators.end(),
                                           [this](const auto& entry) { return accept(entry.first); });
  if (long_operator != kLongOperators.end()) {
    token.kind = long_operator->second;
  } else if (offset_ == text_.size()) {
    token.kind = TokenKind::end;
  } else if (is_digit(c) || (c == '.' && has_digit_at(offset_ + 1))) {
    token.kind = TokenKind::number;
    token.value = read_number();
  } else if (is_superscript_digit(c) || c == U'⁻') {
    token.kind = TokenKind::superscript;
    token.value = read_superscript();
  } else if (is_letter(c) || c == '\\') {
    read_name(token);
  } else if (const std::optional<TokenKind> kind = punctuation(c)) {
    token.kind = *kind;
    advance();
  } else if (const std::optional<double> fraction = vulgar_fraction(c)) {
    token.kind = TokenKind::number;
    token.value = *fraction;
    advance();
  } else {
    throw stray_character();
  }
  token.span.end = offset_;
  return token;
}

Character Lexer::decode() const {
  const auto byte = static_cast<unsigned char>(text_[offset_]);
  if (byte < 0x80) return {byte, 1};
  if (const std::optional<Character> character = first_character(text_.substr(offset_))) return *character;
  throw source_.error(offset_, fmt::format("the byte 0x{:02X} is not valid UTF-8; save the text as UTF-8", byte));
}

// A word of TeX does not end in the middle of a longer one.
bool Lexer::accept(std::string_view word) {
  if (offset_ == text_.size() || text_[offset_] != word.front() || text_.substr(offset_, word.size()) != word) {
    return false;
  }
  const std::size_t end = offset_ + word.size();
  const bool is_cut =
      word.front() == '\\' && word.back() >= 'a' && end < text_.size() && text_[end] >= 'a' && text_[end] <= 'z';
  if (!is_cut) offset_ = end;
  return !is_cut;
}

bool Lexer::has_digit_at(std::size_t offset) const {
  return offset < text_.size() && is_digit(static_cast<unsigned char>(text_[offset]));
}

// Returns whether a line has ended. One that ends in Python's \ or in Fortran's & goes on in the next.
bool Lexer::skip_blanks() {
  bool has_ended = false;
  for (;;) {
    const char32_t c = peek();
    const std::size_t next = c == '\\' || c == '&' ? text_.find_first_not_of(" \t", offset_ + 1) : text_.size();
    if (is_space(c)) {
      has_ended = has_ended || c == '\n' || c == '\r' || c == U'\u2028' || c == U'\u2029';
      advance();
    } else if (c == '#') {
      offset_ = std::min(text_.find_first_of("\r\n", offset_), text_.size());
    } else if (next < text_.size() && (text_[next] == '\r' || text_[next] == '\n')) {
      offset_ = std::min(text_.find_first_not_of(" \t\r\n", next), text_.size());
      accept("&");
    } else if (c != '\\' ||
               std::none_of(kTexBlanks.begin(), kTexBlanks.end(), [this](auto blank) { return accept(blank); })) {
      return has_ended;
    }
  }
}

std::string_view Lexer::read_word() {
  const std::size_t begin = offset_;
  if (!is_letter(peek())) return {};
  while (continues_name(peek())) advance();
  return Span{begin, offset_}.of(text_);
}

void Lexer::read_name(Token& token) {
  token.kind = TokenKind::name;
  token.is_tex = accept("\\");
  token.is_qualified = std::any_of(kLibraries.begin(), kLibraries.end(), [this](std::string_view library) {
    const std::size_t end = offset_ + library.size();
    return end < text_.size() && is_letter(static_cast<unsigned char>(text_[end])) && accept(library);
  });
  token.name = read_word();
  if (token.name.empty()) {
    offset_ = token.span.begin;
    throw stray_character();
  }
}

double Lexer::read_number() {
  const std::size_t begin = offset_;
  std::string plain;
  const auto take_digits = [&] {
    while (has_digit_at(offset_)) plain += text_[offset_++];
  };
  // Python and Julia may part the digits into groups of three, as in 1_000_000.
  const auto take_groups = [&] {
    take_digits();
    while (peek() == '_' && has_digit_at(offset_ + 1) && has_digit_at(offset_ + 2) && has_digit_at(offset_ + 3) &&
           !has_digit_at(offset_ + 4)) {
      ++offset_;
      take_digits();
    }
  };
  take_groups();
  if (peek() == '.') {
    plain += text_[offset_++];
    take_groups();
  }
  const std::size_t mantissa_end = offset_;
  if (accept("e") || accept("E") || accept("d") || accept("D") || accept("*^")) {  // the last is Mathematica's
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
    throw source_.error(begin, fmt::format("{} is beyond the range of a double", source_.shown({begin, offset_})));
  }
  skip_kind(begin);
  return value;
}

// Fortran writes the precision of a number after it, as in 0.5_dp. With digits there, Python reads another number.
void Lexer::skip_kind(std::size_t begin) {
  const std::size_t end = offset_;
  if (peek() != '_') return;
  const bool has_digits = has_digit_at(offset_ + 1);
  const std::string_view kind = read_word().substr(1);
  if (kind.empty()) offset_ = end;
  if (!has_digits) return;
  throw source_.error(begin, fmt::format(R"("{0}_{1}" is {0} in Fortran, and {0}{1} in Python; write one of those)",
                                         source_.shown({begin, end}), excerpt(kind)));
}

double Lexer::read_superscript() {
  const std::size_t begin = offset_;
  const bool negative = peek() == U'⁻';
  if (negative) advance();
  if (!is_superscript_digit(peek())) throw source_.error(begin, "\"⁻\" has no digits; write ^(-...)");
  double value = 0;
  for (; is_superscript_digit(peek()); advance()) {
    value = 10 * value + static_cast<double>(kSuperscriptDigits.find(peek()));
  }
  return negative ? -value : value;
}

Error Lexer::stray_character() const {
  const auto [code, bytes] = decode();
  return source_.error(offset_, fmt::format("the character \"{}\" (U+{:04X}) has no meaning in a formula{}",
                                            code < ' ' ? "?" : text_.substr(offset_, bytes),
                                            static_cast<std::uint32_t>(code), advice_on(code)));
}

}  // namespace contact
