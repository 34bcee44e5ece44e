// The command line, as it was typed.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace cli {

struct Arguments {
  enum class Command { print, explain, run };

  Command command = Command::print;
  std::string text;  // to print: the help or the version

  std::string formula;
  std::optional<std::string> n;
  std::vector<std::string> set;
  std::vector<std::string> options;

  std::vector<std::string> start;
  std::string until;
  std::optional<std::string> step;
  std::optional<std::string> tolerance;
  std::optional<std::string> every;
  std::optional<std::string> stop_when;
};

// `words` is without the name of the program.
Arguments parse_arguments(const std::vector<std::string>& words);

}  // namespace cli
