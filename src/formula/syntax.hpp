// The grammar of formulas. The tree keeps a `sum` as a loop, and gives names no meaning yet.
//
//   terms   = factors { ("+" | "-") factors }
//   factors = signed { ("*" | "/") signed }
//   signed  = { "+" | "-" } power
//   power   = primary [superscript] [ "^" signed ]
//   primary = number | name | name "[" terms "]" | function "(" terms [ "," terms ] ")" | "(" terms ")"
//           | "sum" "(" name "=" terms ":" terms "," terms ")" | "bracket" "(" terms "," terms ")"
#pragma once

#include <string_view>
#include <vector>

#include "formula/lexer.hpp"
#include "symbolic/elementary.hpp"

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
    function,  // of the children
    bracket,
    sum,  // over `name`, with the children first, last and body
  };

  Kind kind = Kind::number;
  bool inverted = false;  // subtracted from the terms before it, or dividing the factors before it
  Elementary function = Elementary::exp;
  double value = 0;
  std::string_view name;
  Span span;
  std::vector<Syntax> children;
};

// Parses the given part of the text. The tree refers to the text, which must outlive it.
Syntax parse_syntax(std::string_view text, Span part);

}  // namespace contact
