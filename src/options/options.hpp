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

class Options {
 public:
  // Refuses a key that is not among `keys`, or is given twice. `owner` names what takes the options, for messages.
  Options(std::string_view text, std::string_view owner, const std::vector<std::string_view>& keys);

  // The value of the key if it was given. It must be one of `values`.
  std::optional<std::string> choice(std::string_view key, const std::vector<std::string_view>& values) const;

  // The value of the key if it was given. It must be a whole number from `least` to `most`.
  std::optional<std::int64_t> integer(std::string_view key, std::int64_t least, std::int64_t most) const;

 private:
  std::map<std::string, std::string, std::less<>> values_;
};

}  // namespace contact
