// How the definitions of a model depend on one another.
#pragma once

#include <deque>
#include <set>
#include <string_view>

#include "formula/formula.hpp"
#include "formula/names.hpp"
#include "formula/statements.hpp"

namespace contact {

// Sets `is_size` and `may_move` in the model's definitions. Returns the names that are used as sizes and have no
// definition. Refuses a definition that depends on itself.
std::set<std::string_view> mark_definitions(const Statements& model, std::deque<Definition>& definitions);

// Whether the tree mentions a momentum or a rate, itself or through the definitions of the model, which may be null.
bool may_move(const Syntax& tree, const Statements* model);

// The names that a term of H mentions, itself or through the definitions that it uses. Refuses wrong grammar.
Names names_of_term(TermText term, const Vocabulary& vocabulary);

}  // namespace contact
