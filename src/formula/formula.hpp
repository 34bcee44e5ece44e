// Text to expression.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "symbolic/expression.hpp"

namespace contact {

struct Formula {
  // A term of the outermost sum, with the words that the user wrote for it.
  struct Term {
    Expr value;
    std::string text;
  };

  Expr value;
  std::vector<Term> terms;
};

// Builds the formula in the graph, which learns its parameters. Sums are unrolled.
Formula parse_formula(Graph& graph, std::string_view text);

// For the name of a parameter that looks like a slip for a variable or a constant: what to write instead. Else "".
std::string advice_on_parameter(std::string_view name, std::size_t n);

}  // namespace contact
