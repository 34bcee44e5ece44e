// The names under which people and their languages know the elementary functions.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "symbolic/elementary.hpp"

namespace contact {

// The text with its ASCII letters in lower case.
std::string lower_case(std::string_view text);

// The function that is called so in any letter case, here or elsewhere: log for "log", "Ln" and "dlog".
std::optional<Elementary> function_called(std::string_view name);

// Whether the name belongs to a function even where no bracket follows, so that nothing else may have it.
bool is_reserved_function(std::string_view name);

// Whether name[a] is a call, as Mathematica writes it, in case that a is no index. That holds for Abs, but not for abs.
bool may_be_mathematicas(std::string_view name);

}  // namespace contact
