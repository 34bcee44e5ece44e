// The cells of one line of a table.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

// A separator is a comma, a semicolon, a tab, or this, which stands for any run of spaces and tabs.
constexpr char kBlankSeparator = ' ';

using Cells = std::vector<std::string_view>;

// The cells are parts of the line, without the blanks and the quotes around them, and without a comment at its end.
void split_cells(std::string_view line, char separator, Cells& cells);

// The number of cells up to the last that is not empty.
std::size_t filled_width(const Cells& cells);

// Whether a quoted cell goes on in the next line.
bool has_open_quote(std::string_view line);

// Whether the line has nothing but blanks, separators and empty quotes, or is a rule such as -----.
bool is_empty_row(std::string_view line);

// What follows the # or other sign that makes the line a comment, or nothing if it is no comment.
std::optional<std::string_view> comment_of(std::string_view line);

// The beginning of a text in quotes, for a message.
std::string quoted_start(std::string_view text);

}  // namespace cli
