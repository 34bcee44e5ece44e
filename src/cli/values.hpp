// Numbers, lists and names in the text of the flags. `flag` is for messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cli {

// The names in a formula, but for those of functions.
std::vector<std::string_view> names_in(std::string_view formula);

bool has_name(std::string_view formula, std::string_view name);

// A finite number, or a constant formula such as pi/2.
double to_number(std::string_view flag, const std::string& text);

struct Assignment {
  std::string name;
  std::string value;
};

// Of lists NAME=VALUE,NAME=VALUE. Blanks also part them, before a name. No name may come twice.
std::vector<Assignment> to_assignments(std::string_view flag, const std::vector<std::string>& lists);

}  // namespace cli
