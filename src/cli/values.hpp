// Numbers and lists in the text of the flags. `flag` is for messages.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

// A finite number, or a constant formula such as pi/2.
double to_number(std::string_view flag, const std::string& text);

// A whole number from 1 to `most`.
std::int64_t to_count(std::string_view flag, const std::string& text, double most);

// The parts between the separators that are outside all brackets, without the blanks around them.
std::vector<std::string> split_outside_brackets(std::string_view text, char separator);

// Reads lists such as "x; p^2/2".
std::vector<std::string> to_formulas(std::string_view flag, const std::vector<std::string>& lists);

struct Assignment {
  std::string name;
  std::string value;
};

// Reads lists such as "a=1,b=2" or "a=1 b=2". No name may come twice.
std::vector<Assignment> to_assignments(std::string_view flag, const std::vector<std::string>& lists);

// Reads words such as "f=my data, 2.csv", in which all after the = is the name of a file.
std::vector<Assignment> to_files(std::string_view flag, const std::vector<std::string>& words);

}  // namespace cli
