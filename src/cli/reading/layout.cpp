#include "reading/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

#include "reading/cells.hpp"
#include "reading/numeral.hpp"

namespace cli {
namespace {

using Lines = std::deque<Line>;

// Where two of them read a table equally well, the earlier is taken.
constexpr std::array<char, 4> kSeparators{',', ';', '\t', kBlankSeparator};

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  split_cells(line, separator, cells);
  return cells;
}

// The share of the line that is numbers when it is cut at the separator. A line that is not cut says nothing.
double share_of_numbers(std::string_view line, char separator) {
  const Cells cells = cells_of(line, separator);
  std::size_t in_numbers = 0;
  std::size_t in_all = 0;
  for (const std::string_view cell : cells) {
    if (!cell.empty()) in_all += cell.size() + 1;
    if (read_numeral(cell)) in_numbers += cell.size() + 1;
  }
  return cells.size() < 2 || in_all == 0 ? 0 : static_cast<double>(in_numbers) / static_cast<double>(in_all);
}

// Whether tabs were typed to line the columns up, so that two in a row enclose no cell.
bool is_lined_up_by_tabs(const Lines& lines) {
  std::optional<std::size_t> words;
  bool has_gaps = false;
  for (const Line& line : lines) {
    if (line.is_comment || share_of_numbers(line.text, '\t') == 0) continue;
    const Cells cells = cells_of(line.text, '\t');
    const auto filled = cells.size() - static_cast<std::size_t>(std::count(cells.begin(), cells.end(), ""));
    if (filled != words.value_or(filled) || filled != cells_of(line.text, kBlankSeparator).size()) return false;
    words = filled;
    has_gaps = has_gaps || filled < filled_width(cells);
  }
  return has_gaps;
}

// The separator that leaves the most numbers. Squaring the shares keeps the numbers in titles from deciding.
char find_separator(const Lines& lines) {
  char best = ';';  // which cuts nothing in a table of one column
  double best_score = 0;
  for (const char separator : kSeparators) {
    double score = 0;
    for (const Line& line : lines) {
      const double share = line.is_comment ? 0 : share_of_numbers(line.text, separator);
      score += share * share;
    }
    if (score <= best_score) continue;
    best = separator;
    best_score = score;
  }
  return best == '\t' && is_lined_up_by_tabs(lines) ? kBlankSeparator : best;
}

// For each cell up to the last that was meant as a number, whether it was.
std::vector<bool> pattern_of(const Line& line, char separator) {
  std::vector<bool> pattern;
  if (line.is_comment) return pattern;
  for (const std::string_view cell : cells_of(line.text, separator)) pattern.push_back(is_like_number(cell));
  while (!pattern.empty() && !pattern.back()) pattern.pop_back();
  return pattern;
}

// The first line with the pattern that holds the most numbers in all.
std::optional<std::size_t> find_typical_row(const Lines& lines, char separator) {
  struct Kind {
    std::size_t first;
    std::ptrdiff_t numbers;
  };
  std::map<std::vector<bool>, Kind> kinds;
  Kind best{0, 0};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (lines[i].is_comment || !has_number(lines[i].text)) continue;
    const std::vector<bool> pattern = pattern_of(lines[i], separator);
    Kind& kind = kinds.try_emplace(pattern, Kind{i, 0}).first->second;
    kind.numbers += std::count(pattern.begin(), pattern.end(), true);
    if (kind.numbers >= best.numbers) best = kind;
  }
  return best.numbers > 0 ? std::optional(best.first) : std::nullopt;
}

// With blanks as separators, the unit in "x (m)" is no heading of its own.
std::vector<std::string> headings_of(const Line& line, char separator) {
  std::vector<std::string> headings;
  Cells cells = cells_of(line.text, separator);
  cells.resize(filled_width(cells));
  for (const std::string_view cell : cells) {
    const bool is_unit = separator == kBlankSeparator && !headings.empty() && cell.find_first_of("([") == 0;
    (is_unit ? headings.back().append(" ") : headings.emplace_back()).append(cell);
  }
  return headings;
}

// A line of text before a header may have an expected word in it, so the words that are not expected count against it.
std::optional<double> score_of(const std::vector<std::string>& headings, const HeadingTest& is_expected) {
  const auto expected = std::count_if(headings.begin(), headings.end(), is_expected);
  if (expected == 0) return std::nullopt;
  return static_cast<double>(expected * expected) / static_cast<double>(headings.size());
}

// The header may have another separator than the rows, as one that is written by hand often has.
std::optional<std::size_t> find_header(const Lines& lines, std::size_t typical, const HeadingTest& is_expected,
                                       Layout& layout) {
  const std::size_t width = filled_width(cells_of(lines[typical].text, layout.separator));
  std::optional<std::size_t> best;
  std::tuple<bool, double> best_merit{false, 0};
  for (std::size_t i = 0; i < typical; ++i) {
    for (const char separator : {kBlankSeparator, '\t', ';', ',', layout.separator}) {
      std::vector<std::string> headings = headings_of(lines[i], separator);
      const std::optional<double> score = score_of(headings, is_expected);
      if (!score || std::any_of(headings.begin(), headings.end(), read_numeral)) continue;
      if (lines[i].is_comment && headings.size() != width) continue;
      // A comment is the header only if no other line can be. Among equals, the nearest to the rows is taken.
      const std::tuple merit{!lines[i].is_comment && 2 * *score > 1, *score};
      if (merit < best_merit || (merit == best_merit && best != i && !lines[*best].is_comment)) continue;
      best = i;
      best_merit = merit;
      layout.headings = std::move(headings);
    }
  }
  return best;
}

std::size_t next_content(const Lines& lines, std::size_t after) {
  std::size_t i = after + 1;
  while (i < lines.size() && lines[i].is_comment) ++i;
  return i;
}

// All that follows the header is rows, but for one line of units.
void begin_below_header(const Lines& lines, std::size_t header, Layout& layout) {
  layout.header = lines[header];
  layout.width = layout.headings.size();
  layout.first_row = next_content(lines, header);
  const Line& first = lines[layout.first_row];
  if (pattern_of(first, layout.separator).empty()) {
    layout.note = fmt::format("line {} has no numbers, and is taken for units", first.number);
    layout.first_row = next_content(lines, layout.first_row);
  }
  const auto is_cut = [](const Line& line) { return !line.is_comment && line.text.find(',') != std::string::npos; };
  if (layout.width == 1 && layout.separator == ',' && !is_cut(lines[header]) &&
      std::any_of(lines.begin() + static_cast<std::ptrdiff_t>(header), lines.end(), is_cut)) {
    layout.separator = ';';
    layout.note = "the header has one name, so the commas are taken for decimal commas";
  }
}

bool has_word(std::string_view text) {
  const auto are_letters = [](unsigned char a, unsigned char b) {
    return (std::isalpha(a) != 0 || a >= 0x80) && (std::isalpha(b) != 0 || b >= 0x80);
  };
  return std::adjacent_find(text.begin(), text.end(), are_letters) != text.end();
}

// Whether a line above the typical row is a title, and not a damaged row, which must never be dropped in silence.
bool is_title(const Line& line, const Line& next, const Line& typical, char separator) {
  const Cells cells = cells_of(line.text, separator);
  const std::vector<bool> pattern = pattern_of(line, separator);
  if (pattern.empty()) return true;
  const std::vector<bool> usual = pattern_of(typical, separator);
  const auto first = static_cast<std::size_t>(std::find(usual.begin(), usual.end(), true) - usual.begin());
  const bool has_first = first < cells.size() && read_numeral(cells[first]);
  const std::size_t width = filled_width(cells);
  if (has_first) return width > filled_width(cells_of(typical.text, separator)) && pattern.size() == first + 1;
  if (!has_word(line.text)) return false;
  const bool is_heading =
      first < cells.size() && !is_like_number(cells[first]) && std::none_of(cells.begin(), cells.end(), read_numeral);
  return is_heading || next.number > line.number + 1 || width != filled_width(cells_of(typical.text, separator));
}

void begin_below_titles(const Lines& lines, std::size_t typical, Layout& layout) {
  layout.width = filled_width(cells_of(lines[typical].text, layout.separator));
  layout.first_row = typical;
  for (std::size_t i = typical; i-- > 0;) {
    if (lines[i].is_comment) continue;
    if (!is_title(lines[i], lines[layout.first_row], lines[typical], layout.separator)) {
      layout.first_row = i;
      continue;
    }
    std::vector<std::string> headings = headings_of(lines[i], layout.separator);
    if (layout.separator != kBlankSeparator &&
        cells_of(lines[typical].text, layout.separator).size() >= headings.size()) {
      layout.width = std::max(layout.width, headings.size());
    }
    if (headings.size() != layout.width) return;
    layout.headings = std::move(headings);
    layout.header = lines[i];
    return;
  }
}

}  // namespace

bool has_number(std::string_view line) {
  return std::any_of(kSeparators.begin(), kSeparators.end(), [line](char separator) {
    const Cells cells = cells_of(line, separator);
    return std::any_of(cells.begin(), cells.end(), read_numeral);
  });
}

std::optional<Layout> find_layout(const Lines& lines, const HeadingTest& is_expected) {
  Layout layout;
  layout.separator = find_separator(lines);
  const std::optional<std::size_t> typical = find_typical_row(lines, layout.separator);
  if (!typical) return std::nullopt;
  const std::optional<std::size_t> header =
      is_expected ? find_header(lines, *typical, is_expected, layout) : std::nullopt;
  if (header) {
    begin_below_header(lines, *header, layout);
  } else {
    begin_below_titles(lines, *typical, layout);
  }
  return layout;
}

}  // namespace cli
