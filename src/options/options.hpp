// Option strings: "key=value key=value", separated by spaces or commas.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace contact {

// The index of a word among the valid ones. `what` names the argument or option, for messages.
std::size_t index_among(std::string_view word, const std::vector<std::string_view>& words, std::string_view what);

struct Interval {
  double low;
  double high;
};

class Options {
 public:
  // Refuses a key that is not among `keys`, or is given twice. A key such as "box.VARIABLE" stands for all that start
  // with "box.". `owner` names what takes the options, for messages.
  Options(std::string_view text, std::string_view owner, const std::vector<std::string_view>& keys);

  // The value of the key if it was given. It must be one of `values`.
  std::optional<std::string> choice(std::string_view key, const std::vector<std::string_view>& values) const;

  // The value of the key if it was given. It must be a whole number from `least` to `most`.
  std::optional<std::int64_t> integer(std::string_view key, std::int64_t least, std::int64_t most) const;

  // The same for any number.
  std::optional<double> number(std::string_view key, double least, double most) const;

  // The same for LO:HI, two finite numbers in rising order.
  std::optional<Interval> interval(std::string_view key) const;

  // The value of the key as it was given.
  std::optional<std::string> text(std::string_view key) const;

  // The keys that were given and start so.
  std::vector<std::string> keys_starting(std::string_view start) const;

  // Whether the key was given as yes, and not as no.
  bool flag(std::string_view key) const { return choice(key, {"yes", "no"}) == "yes"; }

  // Refuses the key if it was given, since it would have no effect. `reason` completes "the option KEY ...".
  void forbid(std::string_view key, std::string_view reason) const;

 private:
  template <class Number>
  std::optional<Number> in_range(std::string_view key, Number least, Number most) const;

  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace contact
