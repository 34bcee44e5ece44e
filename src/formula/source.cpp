#include "formula/source.hpp"

#include <algorithm>

#include "symbolic/print.hpp"

namespace contact {

std::string SourceText::shown(Span span) const {
  const std::string part = excerpt(span.of(text));
  std::string line;
  for (std::size_t i = 0; i < part.size(); ++i) {
    const bool breaks = part[i] == '\n' || part[i] == '\r' || part[i] == '#';
    line += breaks ? ' ' : part[i];
    if (breaks) i = std::min(part.find_first_not_of(" \t\r\n", part.find_first_of("\r\n", i)), part.size()) - 1;
  }
  return line;
}

std::size_t SourceText::line_of(std::size_t offset) const {
  std::size_t line = 1;
  for (std::size_t i = 0; i < offset; ++i) {
    if (text[i] == '\n' || (text[i] == '\r' && text.substr(i + 1, 1) != "\n")) ++line;
  }
  return line;
}

Error SourceText::error(std::size_t offset, const std::string& message, contact_status status) const {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  std::string_view before = text.substr(0, offset);
  if (before.substr(0, kByteOrderMark.size()) == kByteOrderMark) before.remove_prefix(kByteOrderMark.size());
  before.remove_prefix(before.find_last_of("\r\n") + 1);
  const auto column = 1 + std::count_if(before.begin(), before.end(), [](char c) { return !is_continuation(c); });
  Error error = !is_model && text.find_first_of("\r\n") == std::string_view::npos
                    ? Error(status, "formula, column {}: {}", column, message)
                    : Error(status, "{}, line {}, column {}: {}", is_model ? "model" : "formula", line_of(offset),
                            column, message);
  error.set_offset(offset);
  return error;
}

void SourceText::check_size() const {
  if (text.size() <= kMaxFormulaBytes) return;
  throw Error(CONTACT_ERROR_LIMIT, "the {} has {} bytes, and the limit is {}; write it with sum(...)",
              is_model ? "model" : "formula", text.size(), kMaxFormulaBytes);
}

}  // namespace contact
