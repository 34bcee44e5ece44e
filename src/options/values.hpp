// The kinds of value that an option can take. Each kind can read a value from text, and say in words what it accepts.
#pragma once

#include <any>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace contact {

struct Interval {
  double low;
  double high;
};

struct OptionValues {
  // For the manual and for messages: "a whole number from 0 to 10".
  std::string description;

  // The meaning of `text` as the value of the option `key`. Throws an error that says what the option takes.
  std::function<std::any(std::string_view key, std::string_view text)> read;

  // The words that are allowed, each with its meaning, if the values are a list of words.
  std::vector<std::pair<std::string, std::any>> words = {};  // NOLINT(*-redundant-member-init): it may be left out

  // Whether a value may stand in double quotes, within which spaces and commas do not end it.
  bool may_be_quoted = false;
};

// One of a list of words. All the meanings have one type, which is the type of the option.
OptionValues one_of(std::vector<std::pair<std::string, std::any>> words);

OptionValues yes_or_no();                                          // as a bool
OptionValues whole_number(std::int64_t least, std::int64_t most);  // as a std::size_t
OptionValues whole_number(std::int64_t least);                     // the same, with no upper limit
OptionValues real_number(double least, double most);               // as a double
OptionValues finite_number();                                      // as a double
OptionValues finite_interval();                                    // LO:HI, as an Interval
OptionValues any_text(std::string description);                    // as a std::string
OptionValues quoted_text(std::string description);                 // the same, without its quotes if it has any

// The index of a word among the valid ones. `what` names the argument or option, for messages.
std::size_t index_among(std::string_view word, const std::vector<std::string_view>& words, std::string_view what);

}  // namespace contact
