// The grammar of formulas. The tree keeps a `sum` as a loop, and gives no meaning yet to names other than functions.
//
//   terms   = factors { ("+" | "-") factors }
//   factors = signed { ("*" | "/" | "%") signed }
//   signed  = { "+" | "-" } power
//   power   = primary [superscript] [ "^" signed ]
//   primary = number | name ["'"] [ "[" terms "]" ["'"] ] | function "(" terms { "," terms } ")"
//           | "(" terms ")" | "{" terms "}" | "|" terms "|" | "√" "(" terms ")"
//           | "sum" "(" name "=" terms ":" terms "," terms ")" | "bracket" "(" terms "," terms ")"
//           | "\frac" "{" terms "}" "{" terms "}" | "\dot" "{" name "}"
#pragma once

#include <string_view>
#include <vector>

#include "formula/lexer.hpp"
#include "symbolic/elementary.hpp"
#include "symbolic/vocabulary.hpp"

namespace contact {

struct Syntax {
  enum class Kind : std::uint8_t {
    number,
    name,
    element,  // name[child]
    terms,    // the sum of the children
    factors,  // the product of the children
    negation,
    power,
    function,  // of the children. min and max may have more than two
    call,      // of the user's own function `name`
    modulo,    // the remainder of the first child by the second, counted from `value`
    bracket,
    sum,  // over `name`, with the children first, last and body
  };

  Kind kind = Kind::number;
  bool inverted = false;  // subtracted from the terms before it, or dividing the factors before it
  bool is_rate = false;   // of a name or an element with a prime
  Elementary function = Elementary::exp;
  double value = 0;
  std::string_view name;
  Span span;
  std::vector<Syntax> children;
};

// Parses the given part of the text. The tree refers to the text, which must outlive it. The vocabulary says which
// functions the user has defined.
Syntax parse_syntax(SourceText source, Span part, const Vocabulary& vocabulary);

// The parts of the span between those separators that stand in no brackets.
std::vector<Span> parts_between(SourceText source, Span whole, TokenKind separator);

}  // namespace contact
