// The input is a file that the command reads: as a model, as the points of a function, and as a table with a header.
#include <algorithm>
#include <cmath>
#include <functional>
#include <sstream>

#include "errors.hpp"
#include "reading/number_table.hpp"
#include "reading/points.hpp"
#include "target.hpp"

using contact::fuzz::require;

namespace {

bool is_utf8(const std::string& text) {
  std::string same;
  return cli::Decoder("UTF-8").decode(text, same) == text.size();
}

void read_model(cli::TextFile file) {
  const std::string text = cli::read_text(std::move(file));
  require(is_utf8(text) && text.find('\0') == std::string::npos, "a text is UTF-8 with no NUL");
}

void read_function(cli::TextFile file) {
  const auto [arguments, values] = cli::read_points(std::move(file));
  require(arguments.size() == values.size(), "each argument has a value");
  require(std::adjacent_find(arguments.begin(), arguments.end(), std::greater_equal<>()) == arguments.end() ||
              std::adjacent_find(arguments.begin(), arguments.end(), std::less_equal<>()) == arguments.end(),
          "the arguments rise, or they fall");
}

void read_rows(cli::TextFile file) {
  cli::NumberTable table(std::move(file), [](std::string_view heading) { return heading.find_first_of("xp") == 0; });
  const cli::Layout& layout = table.layout();
  require(layout.headings.size() == (layout.header ? layout.width : 0), "a header has a heading for each column");
  do {
    for (std::size_t column = 0; column < layout.width; ++column) {
      if (table.has_numbers(column)) require(std::isfinite(table.number(column)), "a number is finite");
    }
  } while (table.next_row());
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto read : {read_model, read_function, read_rows}) {
    try {
      read({std::make_unique<std::istringstream>(std::string(data, data + size)), "input"});
    } catch (const cli::BadInput& error) {
      const std::string message = error.what();
      require(message.find("input") == 0 && is_utf8(message), "a refusal names the file, in UTF-8");
    }
  }
  return 0;
}
