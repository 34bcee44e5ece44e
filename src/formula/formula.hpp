// Text to expression.
#pragma once

#include <string>
#include <string_view>

#include "formula/lexer.hpp"
#include "symbolic/expression.hpp"

namespace contact {

// Builds the formula in the graph, which learns its parameters. Sums and brackets are written out.
Expr parse_formula(Graph& graph, std::string_view text);

// What X and P stand for in the formulas of a map. They are indexed like x and p.
struct NewCoordinates {
  Vector x;
  Vector p;
};

// Formulas that are separated by ";".
Vector parse_formulas(Graph& graph, std::string_view text, const NewCoordinates* capitals = nullptr);

// The same in the graph of the loops, which keep the long sums. The text must outlive them.
class Loops;
Expr parse_formula(Loops& loops, std::string_view text);
Vector parse_formulas(Loops& loops, std::string_view text);

// For the name of a parameter that looks like a slip for a variable or a constant: what to write instead. Else "".
std::string advice_on_parameter(std::string_view name, std::size_t n);

}  // namespace contact
