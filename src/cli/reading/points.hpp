// The points of a function, from a table with two columns of numbers.
#pragma once

#include <vector>

#include "reading/text_file.hpp"

namespace cli {

struct Points {
  std::vector<double> arguments;  // rising or falling
  std::vector<double> values;
};

Points read_points(TextFile file);

}  // namespace cli
