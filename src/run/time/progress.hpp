// The user's progress callback, and when to call it.
#pragma once

#include <contact/contact.h>

#include <chrono>
#include <cstddef>
#include <limits>
#include <string_view>

namespace contact {

struct Progress {
  Progress() = default;
  Progress(contact_progress function, void* context, std::string_view options);

  contact_progress callback = nullptr;
  void* user = nullptr;
  std::size_t every = 0;  // the number of steps between calls, or 0 for about ten calls a second
};

// Cuts the steps of one call into batches, and calls the progress callback between them. The sizes of the batches do
// not affect any result.
class Meter {
 public:
  // If the callback is due by the clock, no batch grows beyond `most` steps.
  explicit Meter(const Progress& progress, std::size_t most = std::numeric_limits<std::size_t>::max());

  // Call this before each batch. It calls the callback if that is due, and returns how many of the `wanted` steps to
  // take now. Throws if the callback cancels the call.
  std::size_t allow(std::size_t wanted, double t, double fraction) {
    if (left_ == 0) look(t, fraction);
    const std::size_t allowed = wanted < left_ ? wanted : left_;
    left_ -= allowed;
    return allowed;
  }

 private:
  void look(double t, double fraction);

  const Progress& progress_;
  std::size_t most_;
  std::size_t batch_ = std::numeric_limits<std::size_t>::max();
  std::size_t left_;
  std::chrono::steady_clock::time_point looked_;
  std::chrono::steady_clock::time_point called_;
};

}  // namespace contact
