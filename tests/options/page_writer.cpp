// Prints docs/options.md, with a section for each kind of call that takes options.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <string>

#include "options/table.hpp"

namespace {

using contact::Option;
using contact::OptionOwner;

constexpr std::string_view kHead = R"(# Options

<!-- This page is written from src/options/table.cpp. Do not edit it: build the target options_page. -->

Options are written `"key=value key=value"`, with spaces or commas between them, as in `"order=8 tolerance=1e-10"`. In
Python and Julia they are keywords. The command takes those of an integrator and of a piece with `--options`. An
unknown key or value is an error that lists the valid ones, and so is a combination that cannot work.

The column "Shapes the plan" says whether an option is part of the numerical method. A checkpoint keeps all such
options. `contact_list_options` gives these tables to a program.
)";

std::string row_of(const Option& option) {
  const char* quote = option.by_default.is_value ? "`" : "";
  const std::string values = option.values.words.empty() ? option.values.description : [&option] {
    std::string words;
    for (const auto& word : option.values.words) words += fmt::format("{}`{}`", words.empty() ? "" : ", ", word.first);
    return words;
  }();
  return fmt::format("| `{}` | {} | {} | {}{}{} | {} |\n", option.name, option.explanation(), values, quote,
                     option.by_default.text, quote, option.plan == Option::Plan::shaped ? "yes" : "no");
}

// It is empty for an owner that has no options.
std::string section_of(const OptionOwner& owner) {
  std::string rows;
  for (const Option& option : contact::option_table()) {
    if (std::count(option.owners.begin(), option.owners.end(), owner.id) > 0) rows += row_of(option);
  }
  if (rows.empty()) return "";
  const std::string included =
      owner.includes ? fmt::format(" So are all the options of {}.", contact::owner_of(*owner.includes).phrase) : "";
  return fmt::format(
      "\n## Options of {}\n\nThese are taken by `{}`.{}\n\n"
      "| Option | Meaning | Values | Default | Shapes the plan |\n|---|---|---|---|---|\n{}",
      owner.phrase, fmt::join(owner.functions, "` and `"), included, rows);
}

}  // namespace

int main() try {
  fmt::print("{}", kHead);
  for (const OptionOwner& owner : contact::option_owners()) fmt::print("{}", section_of(owner));
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
