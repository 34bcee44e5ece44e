// A number as it is written in a table: 1.5e-3, 1,5E-03, 1.5D-3, −1 234,5 and so on.
#pragma once

#include <optional>
#include <string_view>

namespace cli {

struct Numeral {
  double value = 0;  // infinite if it is too large for a double
  char mark = 0;     // the decimal mark that it implies, '.' or ',', or 0 if it implies none

  // Whether points or commas part its thousands, as in 1.234,5.
  bool is_grouped = false;

  // For a numeral such as 1,234: its value if that mark parts thousands instead.
  std::optional<double> as_thousands;
};

// Nothing unless all of the text is a numeral.
std::optional<Numeral> read_numeral(std::string_view text);

// Whether the text was meant as a number, even if it is damaged or stands for a missing one, like 1.2.3, nan or #N/A.
bool is_like_number(std::string_view text);

}  // namespace cli
