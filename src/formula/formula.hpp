// Reads the text of a formula into an expression graph, with the names that the graph's vocabulary has.
#pragma once

#include <string_view>

#include "formula/reader.hpp"

namespace contact {

// Builds the formula in the graph, which learns its parameters. Sums and brackets are written out.
Expr parse_formula(Graph& graph, std::string_view text);

// Reads several formulas that are separated by ";". If the context has loops, the graph must be theirs, and the text
// must outlive them. Long sums are then kept there instead of being written out.
Vector parse_formulas(Graph& graph, std::string_view text, Reader::Context context = {});

// The same for one term of H.
Expr parse_term(Graph& graph, TermText term, Loops* loops = nullptr, Reading terms = Reading::all);

}  // namespace contact
