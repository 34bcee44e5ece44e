// An option string, such as "order=4 backend=jit", checked against the table of options and read into typed values.
//
//   const Options given(text, OptionsOf::event);
//   const bool stops = given.get<bool>("stop");
//
// The type is that of the option's values in table.cpp. Asking for another type, or for an option that the table does
// not have for this owner, is a fault of the library, and throws CONTACT_ERROR_INTERNAL.
#pragma once

#include <any>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "options/table.hpp"

namespace contact {

class Options {
 public:
  // The text is "key=value" pairs, separated by spaces or commas. Refuses a key that `owner` does not take or that is
  // given twice, a value that is not allowed, and an option without another that it needs. Messages call the owner by
  // `phrase`, if there is one.
  Options(std::string_view text, OptionsOf owner, std::string_view phrase = "");

  bool has(std::string_view key) const;

  // The value that was given, or else the default, or none if the table has no value for a default.
  template <class Value>
  std::optional<Value> find(std::string_view key) const {
    const std::any meaning = meaning_of(key);
    if (!meaning.has_value()) return std::nullopt;
    if (const auto* value = std::any_cast<Value>(&meaning)) return *value;
    misread(key);
  }

  // The same for an option that has a default value.
  template <class Value>
  Value get(std::string_view key) const {
    if (const std::optional<Value> value = find<Value>(key)) return *value;
    misread(key);
  }

  // The keys that were given for a name such as "box.VARIABLE": box.u, box.x1 and so on.
  std::vector<std::string> keys_for(std::string_view name) const;

  // Refuses the key if it was given, since it would have no effect. `reason` completes "the option KEY ...".
  void forbid(std::string_view key, std::string_view reason) const;

  // Gives the option this value, in place of any that it had.
  void set(std::string_view key, std::string_view value);
  void erase(std::string_view key);

  // Takes over those of the other options that apply to this owner too.
  void adopt(const Options& other);

  // The options that were given, as an option string in the order of the table.
  std::string text() const;

  // The same for those of them that shape the plan.
  std::string text_for_plan() const;

 private:
  struct Given {
    const Option* option;
    std::string text;
    std::any meaning;
  };

  const Option& row_of(std::string_view key) const;
  std::any meaning_of(std::string_view key) const;
  [[noreturn]] void misread(std::string_view key) const;

  OptionsOf owner_;
  std::map<std::string, Given, std::less<>> given_;
};

// The word that stands for this meaning among the values of an option: "basic" for Gadget::basic.
template <class Value>
std::string_view word_for(Value meaning) {
  for (const Option& option : option_table()) {
    for (const auto& [word, any] : option.values.words) {
      if (const auto* value = std::any_cast<Value>(&any); value != nullptr && *value == meaning) return word;
    }
  }
  return "";
}

}  // namespace contact
