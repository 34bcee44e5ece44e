// The ways in which the command ends early, besides the errors of the library.
#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace cli {

// The command line is at fault, or a file that it names.
class BadInput : public std::runtime_error {
 public:
  template <class... Values>
  explicit BadInput(fmt::format_string<Values...> format, Values&&... values)
      : std::runtime_error(fmt::format(format, std::forward<Values>(values)...)) {}
};

// Ctrl-C, SIGTERM, or a reader that has gone. The process is to die of that signal, so that the shell knows. There may
// be no message.
class Signalled : public std::runtime_error {
 public:
  Signalled(int signal, const std::string& message) : std::runtime_error(message), signal_(signal) {}

  int signal() const { return signal_; }

 private:
  int signal_;
};

}  // namespace cli
