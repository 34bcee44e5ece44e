// The command line, as it was typed.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace cli {

struct Arguments {
  enum class Command { print, explain, run };

  Command command = Command::print;
  std::string text;  // to print: the help or the version

  // Each flag that was given, with its values on a line each.
  std::map<std::string, std::string> flags;

  std::string formula;  // or the text of the file `model`
  std::optional<std::string> model;
  std::vector<std::string> tables;
  std::optional<std::string> n;
  std::vector<std::string> set;
  std::vector<std::string> options;

  std::vector<std::string> start;
  std::string until;
  std::optional<std::string> step;
  std::optional<std::string> tolerance;
  std::optional<std::string> every;
  std::optional<std::string> stop_when;

  std::vector<std::string> vary;
  std::optional<std::string> starts;
  std::optional<std::string> threads;

  std::vector<std::string> columns;
  std::optional<std::string> section;
  std::optional<std::string> direction;
  std::optional<std::string> after;
  bool lyapunov = false;

  std::optional<std::string> output;
  std::optional<std::string> checkpoint;
};

// `words` is without the name of the program.
Arguments parse_arguments(const std::vector<std::string>& words);

}  // namespace cli
