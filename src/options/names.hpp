// Tables that give a name to each value of an enum, for arguments, messages and checkpoints. Each row pairs a name with
// its value, so the order of the enum does not matter.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "error/error.hpp"
#include "options/options.hpp"

namespace contact {

template <class Value>
struct Named {
  std::string_view name;
  Value value;
};

template <class Value>
Named(const char*, Value) -> Named<Value>;

// The value with this name. Any other name is refused with a message that lists the names, and calls the argument
// `what`.
template <class Value, std::size_t Count>
Value value_named(const std::array<Named<Value>, Count>& table, std::string_view name, std::string_view what) {
  std::vector<std::string_view> names;
  names.reserve(Count);
  for (const Named<Value>& row : table) names.push_back(row.name);
  return table[index_among(name, names, what)].value;
}

template <class Value, std::size_t Count>
std::string_view name_in(const std::array<Named<Value>, Count>& table, Value value) {
  const auto row = std::find_if(table.begin(), table.end(), [value](const auto& r) { return r.value == value; });
  if (row == table.end()) throw Error(CONTACT_ERROR_INTERNAL, "a value is missing from its table of names");
  return row->name;
}

}  // namespace contact
