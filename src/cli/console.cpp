#include "console.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <system_error>

#include "errors.hpp"
#include "writing/file.hpp"

namespace cli {
namespace {

constexpr std::chrono::milliseconds kBeforeProgress{200};
constexpr std::chrono::milliseconds kBetweenShowings{100};

volatile std::sig_atomic_t last_signal = 0;

}  // namespace

Console::Console()
    : shows_progress_(isatty(STDERR_FILENO) == 1),
      prints_to_terminal_(isatty(STDOUT_FILENO) == 1),
      next_showing_(std::chrono::steady_clock::now() + kBeforeProgress) {
  std::signal(SIGPIPE, SIG_IGN);  // until the line of progress is cleared
  std::signal(SIGXFSZ, SIG_IGN);  // so that a file which passes its limit gets a message
}

void Console::print(std::string_view text) {
  if (prints_to_terminal_ && !text.empty()) clear_progress();
  const int failure = write_all(STDOUT_FILENO, text);
  if (failure == EPIPE) throw Signalled(SIGPIPE, "");
  if (failure != 0) throw std::system_error(failure, std::generic_category(), "cannot write to standard output");
}

void Console::tell(std::string_view message) {
  clear_progress();
  write_all(STDERR_FILENO, fmt::format("contact: {}\n", message));
}

void Console::show_progress(std::string_view activity, double t, double fraction) {
  const auto now = std::chrono::steady_clock::now();
  if (!shows_progress_ || now < next_showing_) return;
  next_showing_ = now + kBetweenShowings;
  const std::string line = fmt::format("{}: {:.1f}%, t = {:.6g}", activity, 100 * fraction, t);
  // The cursor goes back, so that the rows of a pipe that ends on this terminal start at the margin.
  write_all(STDERR_FILENO, fmt::format("{:{}}\r", line, std::max(shown_, line.size())));
  shown_ = line.size();
}

void Console::clear_progress() {
  if (shown_ > 0) write_all(STDERR_FILENO, fmt::format("\r{:{}}\r", "", shown_));
  shown_ = 0;
}

void catch_signal(int signal) {
  std::signal(signal, [](int caught) { last_signal = caught; });
}

int caught_signal() { return last_signal; }

}  // namespace cli
