#include "reading/number_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "errors.hpp"

namespace cli {
namespace {

constexpr int kRowsAhead = 200;
constexpr std::size_t kBytesAhead = std::size_t{1} << 22;
constexpr std::size_t kMostBytesBeforeRows = std::size_t{1} << 27;
constexpr int kMostLinesInRow = 50;

const char* name_of_mark(char mark) { return mark == '.' ? "point" : "comma"; }

std::string name_of_separator(char separator) {
  if (separator == kBlankSeparator) return "blanks";
  if (separator == '\t') return "tabs";
  return separator == ',' ? "commas" : "semicolons";
}

}  // namespace

NumberTable::NumberTable(TextFile file, const HeadingTest& is_expected) : file_(std::move(file)) {
  read_ahead();
  if (std::optional<Layout> layout = find_layout(ahead_, is_expected)) {
    layout_ = std::move(*layout);
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(layout_.first_row));
    survey_rows();
    if (next_row()) return;
  }
  throw BadInput("{} has no rows of numbers that are separated by commas, semicolons, tabs or spaces", file_.name());
}

bool NumberTable::next_row() {
  if (!next_line()) return false;
  split_cells(row_.text, layout_.separator, cells_);
  const bool may_be_footer = filled_width(cells_) < layout_.width || layout_.separator == kBlankSeparator;
  if (may_be_footer && layout_.width > 1 && std::none_of(cells_.begin(), cells_.end(), is_like_number) &&
      !has_number(row_.text)) {
    const Line text = row_;
    if (!next_line()) return false;
    file_.refuse(text.number, fmt::format("{} stands among the rows; put # before a comment", quoted_start(text.text)));
  }
  check_width();
  return true;
}

double NumberTable::number(std::size_t column) {
  const std::string_view cell = cells_[column];
  if (cell.empty()) refuse(fmt::format("{} is empty", name_of(column)));
  const std::optional<Numeral> numeral = read_numeral(cell);
  if (!numeral) refuse(fmt::format("{} in {} is not a number", quoted_start(cell), name_of(column)));
  if (!std::isfinite(numeral->value)) refuse(fmt::format("{} in {} is too large", quoted_start(cell), name_of(column)));
  return numeral->mark == 0 ? numeral->value : settle(*numeral, column);
}

// Reads the next line that is not empty, with the further lines of a quoted cell.
bool NumberTable::read(Line& line) {
  do {
    if (!file_.read_line(line.text)) return false;
  } while (is_empty_row(line.text));
  line.number = file_.lines_read();
  const std::optional<std::string_view> comment = comment_of(line.text);
  line.is_comment = comment.has_value();
  if (comment) line.text = std::string(*comment);
  std::string more;
  for (int lines = 1; !line.is_comment && has_open_quote(line.text); ++lines) {
    if (lines == kMostLinesInRow || !file_.read_line(more)) file_.refuse(line.number, "a quote is never closed");
    line.text.append(" ").append(more);
  }
  return true;
}

void NumberTable::read_ahead() {
  int rows = 0;
  std::size_t bytes = 0;
  for (Line line;
       rows < kRowsAhead && (rows < 2 || bytes < kBytesAhead) && bytes < kMostBytesBeforeRows && read(line);) {
    rows += !line.is_comment && has_number(line.text) ? 1 : 0;
    bytes += sizeof line + line.text.size();
    ahead_.push_back(line);
  }
}

// Finds the columns with numbers, and the first number that shows the decimal mark beyond doubt.
void NumberTable::survey_rows() {
  has_numbers_.resize(layout_.width);
  for (const Line& line : ahead_) {
    if (line.is_comment) continue;
    split_cells(line.text, layout_.separator, cells_);
    for (std::size_t column = 0; column < std::min(cells_.size(), layout_.width); ++column) {
      const std::optional<Numeral> numeral = read_numeral(cells_[column]);
      if (!numeral) continue;
      has_numbers_[column] = true;
      if (numeral->mark == 0 || numeral->as_thousands) continue;
      has_groups_ = has_groups_ || numeral->is_grouped;
      if (mark_ == 0) std::tie(mark_, line_of_mark_) = std::pair(numeral->mark, line.number);
    }
  }
}

// Passes over comments, and over the header where it comes again in files that have been joined.
bool NumberTable::next_line() {
  do {
    if (!ahead_.empty()) {
      row_ = std::move(ahead_.front());
      ahead_.pop_front();
    } else if (!read(row_)) {
      return false;
    }
  } while (row_.is_comment || (layout_.header && row_.text == layout_.header->text));
  return true;
}

void NumberTable::check_width() const {
  const std::size_t filled = filled_width(cells_);
  if (cells_.size() >= layout_.width && filled <= layout_.width) return;
  const bool may_have_commas = layout_.separator == ',' && filled > layout_.width;
  refuse(fmt::format(
      "it has {} value{} between {}, but {} {}{}", filled, filled == 1 ? "" : "s", name_of_separator(layout_.separator),
      layout_.header ? fmt::format("the header in line {} has", layout_.header->number) : "the other rows have",
      layout_.width, may_have_commas ? ". If numbers have commas in them, separate the columns by semicolons" : ""));
}

// Spreadsheets separate columns by semicolons where the comma is the decimal mark.
double NumberTable::settle(const Numeral& numeral, std::size_t column) {
  const char usual = layout_.separator == ';' && layout_.width > 1 ? ',' : '.';
  if (mark_ == 0 && (!numeral.as_thousands || numeral.mark == usual)) {
    std::tie(mark_, line_of_mark_) = std::pair(numeral.mark, row_.number);
  }
  if (numeral.mark == mark_) {
    has_groups_ = has_groups_ || numeral.is_grouped;
    return numeral.value;
  }
  const std::string_view cell = cells_[column];
  if (!numeral.as_thousands) {
    refuse(fmt::format("{} in {} has a decimal {}, but line {} has a decimal {}; use one of them throughout",
                       quoted_start(cell), name_of(column), name_of_mark(numeral.mark), line_of_mark_,
                       name_of_mark(mark_)));
  }
  if (has_groups_) return *numeral.as_thousands;
  std::string longer = std::string(cell) + '0';
  if (mark_ != 0) std::replace(longer.begin(), longer.end(), numeral.mark, mark_);
  refuse(fmt::format("{0} in {1} may mean {2} or {3}; write {4} or {3}", quoted_start(cell), name_of(column),
                     numeral.value, *numeral.as_thousands, longer));
}

std::string NumberTable::name_of(std::size_t column) const {
  if (layout_.headings.empty() || layout_.headings[column].empty()) return fmt::format("column {}", column + 1);
  return "the column " + quoted_start(layout_.headings[column]);
}

}  // namespace cli
