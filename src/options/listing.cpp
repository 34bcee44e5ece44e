#include "options/listing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "options/table.hpp"

namespace contact {

std::string list_options(std::string_view function) {
  std::map<std::string_view, std::vector<OptionsOf>> owners_by_function;
  std::vector<std::string_view> functions;
  for (const OptionOwner& owner : option_owners()) {
    for (const std::string_view name : owner.functions) {
      if (owners_by_function.count(name) == 0) functions.push_back(name);
      owners_by_function[name].push_back(owner.id);
    }
  }
  index_among(function, functions, "a function that takes options");

  const std::vector<OptionsOf>& owners = owners_by_function[function];
  std::string text;
  for (const Option& option : option_table()) {
    if (std::none_of(owners.begin(), owners.end(), [&option](OptionsOf owner) { return option.applies_to(owner); })) {
      continue;
    }
    text += fmt::format("{}\t{}\t{}\t{}\n", option.name, option.values.description, option.by_default.text,
                        option.explanation());
  }
  return text;
}

}  // namespace contact
