// Standard output, standard error with its line of progress, and the signals that ask the command to end.
#pragma once

#include <chrono>
#include <string_view>

namespace cli {

class Console {
 public:
  Console();

  // Writes all of it to standard output at once, or throws.
  void print(std::string_view text);

  // A line "contact: ..." on standard error.
  void tell(std::string_view message);

  // Only on a terminal, and at most ten times a second.
  void show_progress(std::string_view activity, double t, double fraction);
  void clear_progress();

 private:
  bool shows_progress_;
  bool prints_to_terminal_;
  std::size_t shown_ = 0;  // characters
  std::chrono::steady_clock::time_point next_showing_;
};

// From this call on, the signal only sets what caught_signal() returns, which is 0 until then.
void catch_signal(int signal);
int caught_signal();

}  // namespace cli
