// Reads a table of numbers row by row, as people, spreadsheets and programs save it: docs/command.md.
//
// Only the first lines are held in memory. They settle the layout and the decimal mark, and a later row that does not
// keep to those is refused. Every fault is a BadInput that names the file and the line.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "reading/cells.hpp"
#include "reading/layout.hpp"
#include "reading/numeral.hpp"
#include "reading/text_file.hpp"

namespace cli {

class NumberTable {
 public:
  // Stands at the first row. `is_expected` may be null; see find_layout.
  NumberTable(TextFile file, const HeadingTest& is_expected);
  NumberTable(const NumberTable&) = delete;
  NumberTable& operator=(const NumberTable&) = delete;

  const Layout& layout() const { return layout_; }
  const TextFile& file() const { return file_; }

  // Goes to the next row. Returns false if there is none.
  bool next_row();

  // Of the present row.
  std::int64_t line() const { return row_.number; }
  std::string_view text(std::size_t column) const { return cells_[column]; }
  double number(std::size_t column);  // finite

  // Whether any of the first rows has a number in this column.
  bool has_numbers(std::size_t column) const { return has_numbers_[column]; }

  [[noreturn]] void refuse(std::string_view cause) const { file_.refuse(row_.number, cause); }

 private:
  bool read(Line& line);
  void read_ahead();
  void survey_rows();
  bool next_line();
  void check_width() const;
  double settle(const Numeral& numeral, std::size_t column);
  std::string name_of(std::size_t column) const;

  TextFile file_;
  std::deque<Line> ahead_;
  Layout layout_;
  std::vector<bool> has_numbers_;
  Line row_;
  Cells cells_;
  char mark_ = 0;  // the decimal mark, once it is known
  std::int64_t line_of_mark_ = 0;
  bool has_groups_ = false;  // whether the other mark has been seen between thousands
};

}  // namespace cli
