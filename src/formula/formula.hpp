// Reads the text of a formula into an expression graph.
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

// Reads several formulas that are separated by ";".
Vector parse_formulas(Graph& graph, std::string_view text, const NewCoordinates* capitals = nullptr);

// These two read into the graph of the Loops object, and keep long sums there as loops instead of writing them out. The
// text must outlive that object.
class Loops;
Expr parse_formula(Loops& loops, std::string_view text);
Vector parse_formulas(Loops& loops, std::string_view text);

// If the name of a parameter looks like a slip for a variable or a constant, as q does for x, returns a hint on what to
// write instead. Otherwise returns "".
std::string advice_on_parameter(std::string_view name, std::size_t n);

}  // namespace contact
