// Finds out from its first lines how a table is laid out: its separator, its header, and where its rows begin.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

// A line that is not empty.
struct Line {
  std::string text;
  std::int64_t number = 0;
  bool is_comment = false;  // the text is then what follows its sign
};

// Whether a heading looks like one that the reader of the table expects.
using HeadingTest = std::function<bool(std::string_view)>;

struct Layout {
  char separator = ',';
  std::size_t width = 0;              // the number of cells in a row
  std::vector<std::string> headings;  // one for each cell, or none
  std::optional<Line> header;
  std::size_t first_row = 0;        // its index among the lines
  std::optional<std::string> note;  // about a reading that the user may not have meant
};

// Whether some cell of the line is a number, with any separator.
bool has_number(std::string_view line);

// With a test, the header is the line above the rows that passes it best, and may be a comment. Without one, it is the
// last line of text above the rows, if that has a cell for each column. Gives nothing if no line holds a number.
std::optional<Layout> find_layout(const std::deque<Line>& lines, const HeadingTest& is_expected);

}  // namespace cli
