#include "reading/cells.hpp"

#include <algorithm>

#include "reading/numeral.hpp"

namespace cli {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::size_t kLongestQuoted = 40;
constexpr std::string_view kNoBreakSpace = "\u00A0";

bool is_blank(char c) { return c == ' ' || c == '\t'; }

std::string_view without_blanks(std::string_view text) {
  for (;;) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    if (text.size() < 2) return text;
    if (text.substr(0, 2) == kNoBreakSpace) {
      text.remove_prefix(2);
    } else if (text.substr(text.size() - 2) == kNoBreakSpace) {
      text.remove_suffix(2);
    } else {
      return text;
    }
  }
}

// Within quotes, two quotes stand for one.
std::size_t closing_quote(std::string_view line, std::size_t opening) {
  std::size_t at = line.find('"', opening + 1);
  while (at != kNowhere && line.substr(at, 2) == R"("")") at = line.find('"', at + 2);
  return at;
}

// A # in a remark such as "run #3" starts none.
bool starts_comment(std::string_view line, std::size_t at) {
  if (line[at] != '#' || at < 2 || !is_blank(line[at - 1])) return false;
  const std::string_view before = without_blanks(line.substr(0, at));
  return at + 1 == line.size() || is_blank(line[at + 1]) ||
         (!before.empty() && before.back() >= '0' && before.back() <= '9');
}

}  // namespace

void split_cells(std::string_view line, char separator, Cells& cells) {
  const bool is_by_blanks = separator == kBlankSeparator;
  const auto separates = [=](char c) { return is_by_blanks ? is_blank(c) : c == separator; };
  cells.clear();
  for (std::size_t at = 0; at <= line.size(); ++at) {
    while (at < line.size() && is_blank(line[at]) && (is_by_blanks || line[at] != separator)) ++at;
    const std::size_t begin = at;
    if (at < line.size() && line[at] == '"') at = std::min(closing_quote(line, at), line.size());
    for (; at < line.size() && !separates(line[at]); ++at) {
      if (!starts_comment(line, at)) continue;
      line = line.substr(0, at);
      break;
    }
    std::string_view cell = without_blanks(line.substr(begin, at - begin));
    if (cell.empty() && is_by_blanks) continue;
    if (cell.size() > 1 && cell.front() == '"' && cell.back() == '"') {
      cell = without_blanks(cell.substr(1, cell.size() - 2));
    }
    cells.push_back(cell);
  }
}

std::size_t filled_width(const Cells& cells) {
  const auto last = std::find_if(cells.rbegin(), cells.rend(), [](std::string_view cell) { return !cell.empty(); });
  return static_cast<std::size_t>(cells.rend() - last);
}

bool has_open_quote(std::string_view line) {
  for (std::size_t at = line.find('"'); at != kNowhere; at = line.find('"', at + 1)) {
    if (at > 0 && std::string_view(",;\t ").find(line[at - 1]) == kNowhere) continue;
    if (line.substr(0, at).find(" # ") != kNowhere) return false;
    at = closing_quote(line, at);
    if (at == kNowhere) return true;
  }
  return false;
}

bool is_empty_row(std::string_view line) {
  line = without_blanks(line);
  if (line.find_first_not_of(" \t\f,;\"") == kNowhere) return true;
  return line.find_first_not_of(" \t-=_") == kNowhere && (line.find("---") != kNowhere || line.find('-') == kNowhere);
}

std::optional<std::string_view> comment_of(std::string_view line) {
  line = without_blanks(line);
  if (line.substr(0, 2) == "\"#") line.remove_prefix(1);  // a comment that has been through a spreadsheet
  if (line.substr(0, 2) == "//" || line.substr(0, 3) == "```") return line.substr(2);
  if (line.empty() || std::string_view("#%!").find(line.front()) == kNowhere) return std::nullopt;
  if (is_like_number(line.substr(0, line.find_first_of(",;\t \"")))) return std::nullopt;  // such as #N/A
  return line.substr(1);
}

std::string quoted_start(std::string_view text) {
  std::size_t length = std::min(text.size(), kLongestQuoted);
  while (length < text.size() && (static_cast<unsigned char>(text[length]) & 0xC0U) == 0x80U) ++length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

}  // namespace cli
