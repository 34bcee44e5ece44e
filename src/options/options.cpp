#include "options/options.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "error/error.hpp"

namespace contact {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";
constexpr std::string_view kSeparators = " \t\r\n,";

void skip(std::string_view& text, std::string_view characters) {
  text.remove_prefix(std::min(text.find_first_not_of(characters), text.size()));
}

std::string_view take_until(std::string_view& text, std::string_view characters) {
  const std::string_view word = text.substr(0, text.find_first_of(characters));
  text.remove_prefix(word.size());
  return word;
}

// Takes "= VALUE" from the start of the text. The value is empty if there is none.
std::string_view take_value(std::string_view& text, bool may_be_quoted) {
  skip(text, kBlanks);
  if (text.empty() || text.front() != '=') return "";
  text.remove_prefix(1);
  skip(text, kBlanks);
  if (!may_be_quoted || text.empty() || text.front() != '"') return take_until(text, kSeparators);
  const std::string_view value = text.substr(0, std::min(text.find('"', 1), text.size() - 1) + 1);
  text.remove_prefix(value.size());
  return value;
}

// The row for a key, or null if the owner takes no such option.
const Option* find_row(OptionsOf owner, std::string_view key) {
  for (const Option& option : option_table()) {
    const std::size_t dot = option.name.find('.');
    const std::size_t compared = dot == std::string_view::npos ? dot : dot + 1;
    if (key.substr(0, compared) == option.name.substr(0, compared) && option.applies_to(owner)) return &option;
  }
  return nullptr;
}

std::string what_is_taken_by(OptionsOf owner) {
  std::vector<std::string_view> names;
  for (const Option& option : option_table()) {
    if (option.applies_to(owner)) names.push_back(option.name);
  }
  return names.empty() ? "it takes none" : fmt::format("the options are {}", fmt::join(names, ", "));
}

}  // namespace

Options::Options(std::string_view text, OptionsOf owner, std::string_view phrase) : owner_(owner) {
  const std::string_view whole = text;
  for (skip(text, kSeparators); !text.empty(); skip(text, kSeparators)) {
    const bool follows_comma = !given_.empty() && whole[whole.size() - text.size() - 1] == ',';
    const std::string_view key = take_until(text, " \t\r\n,=");
    if (follows_comma && key.find_first_of("0123456789") == 0) {
      throw Error(CONTACT_ERROR_OPTION, R"(the options have a decimal comma before "{}"; write a point)", excerpt(key));
    }
    const Option* option = find_row(owner, key);
    if (option == nullptr) {
      throw Error(CONTACT_ERROR_OPTION, "unknown option \"{}\" for {}; {}", excerpt(key),
                  phrase.empty() ? owner_of(owner).phrase : phrase, what_is_taken_by(owner));
    }
    const std::string_view value = take_value(text, option->values.may_be_quoted);
    if (value.empty()) throw Error(CONTACT_ERROR_OPTION, "the option {0} has no value; write {0}=VALUE", key);
    if (!given_.emplace(key, Given{option, std::string(value), {}}).second) {
      throw Error(CONTACT_ERROR_OPTION, "the option {} is given twice", key);
    }
  }
  // The values are read last, so that "rtol=0,5" is refused for its comma and not for the value 0.
  const auto is_given = [this](std::string_view key) { return given_.count(key) != 0; };
  for (auto& [key, given] : given_) {
    const std::vector<std::string_view>& needs = given.option->needs;
    if (!needs.empty() && std::none_of(needs.begin(), needs.end(), is_given)) {
      throw Error(CONTACT_ERROR_OPTION, "the option {0} belongs to a {1}; give {1}= too", key, needs.front());
    }
    given.meaning = given.option->values.read(key, given.text);
  }
}

bool Options::has(std::string_view key) const {
  row_of(key);
  return given_.count(key) != 0;
}

std::vector<std::string> Options::keys_for(std::string_view name) const {
  const Option& option = row_of(name);
  std::vector<std::string> keys;
  for (const auto& [key, given] : given_) {
    if (given.option == &option) keys.push_back(key);
  }
  return keys;
}

void Options::forbid(std::string_view key, std::string_view reason) const {
  if (has(key)) throw Error(CONTACT_ERROR_OPTION, "the option {} {}", key, reason);
}

void Options::set(std::string_view key, std::string_view value) {
  const Option& option = row_of(key);
  given_.insert_or_assign(std::string(key), Given{&option, std::string(value), option.values.read(key, value)});
}

void Options::erase(std::string_view key) {
  if (has(key)) given_.erase(given_.find(key));
}

void Options::adopt(const Options& other) {
  for (const auto& [key, given] : other.given_) {
    if (given.option->applies_to(owner_)) given_.insert_or_assign(key, given);
  }
}

std::string Options::text() const {
  std::string text;
  for (const Option& option : option_table()) {
    for (const auto& [key, given] : given_) {
      if (given.option == &option) text += key + "=" + given.text + " ";
    }
  }
  return text;
}

std::string Options::text_for_plan() const {
  Options shaping = *this;
  for (const auto& [key, given] : given_) {
    if (given.option->plan != Option::Plan::shaped) shaping.erase(key);
  }
  return shaping.text();
}

const Option& Options::row_of(std::string_view key) const {
  const Option* option = find_row(owner_, key);
  if (option == nullptr) misread(key);
  return *option;
}

std::any Options::meaning_of(std::string_view key) const {
  if (const auto found = given_.find(key); found != given_.end()) return found->second.meaning;
  const Option& option = row_of(key);
  return option.by_default.is_value ? option.values.read(key, option.by_default.text) : std::any();
}

void Options::misread(std::string_view key) const {
  throw Error(CONTACT_ERROR_INTERNAL, "the option {} of {} is not read as the table of options has it", key,
              owner_of(owner_).phrase);
}

}  // namespace contact
