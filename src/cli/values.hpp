// Numbers and lists in the text of the flags. `flag` is for messages.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cli {

// A finite number, or a constant formula such as pi/2.
double to_number(std::string_view flag, const std::string& text);

struct Assignment {
  std::string name;
  std::string value;
};

// Reads lists such as "a=1,b=2" or "a=1 b=2". No name may come twice.
std::vector<Assignment> to_assignments(std::string_view flag, const std::vector<std::string>& lists);

}  // namespace cli
