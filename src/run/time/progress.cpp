#include "run/time/progress.hpp"

#include <algorithm>

#include "callbacks/caller_modes.hpp"
#include "error/error.hpp"
#include "options/options.hpp"

namespace contact {
namespace {

constexpr std::chrono::milliseconds kBetweenCalls{100};
constexpr std::chrono::milliseconds kBetweenLooks{10};

contact_status status_of(const Progress& progress, double t, double fraction) noexcept {
  const InCallerModes modes;
  try {
    const contact_status status = progress.callback(progress.user, t, fraction);
    return status > 0 ? CONTACT_ERROR_CANCELLED : status;
  } catch (...) {
    return CONTACT_ERROR_CALLBACK;
  }
}

}  // namespace

Progress::Progress(contact_progress function, void* context, std::string_view options)
    : callback(function), user(context) {
  const Options given(options, OptionsOf::progress);
  if (function == nullptr) given.forbid("every", "needs a callback");
  every = given.find<std::size_t>("every").value_or(0);
}

Meter::Meter(const Progress& progress, std::size_t most) : progress_(progress), most_(most), left_(batch_) {
  if (progress.callback == nullptr) return;
  left_ = batch_ = std::max<std::size_t>(progress.every, 1);
  called_ = looked_ = std::chrono::steady_clock::now();
}

void Meter::look(double t, double fraction) {
  bool is_due = progress_.every > 0;
  if (!is_due) {
    const auto now = std::chrono::steady_clock::now();
    if (now - looked_ < kBetweenLooks && batch_ <= most_ / 2) batch_ *= 2;
    if (now - looked_ > kBetweenCalls) batch_ = (batch_ + 1) / 2;
    looked_ = now;
    is_due = now - called_ >= kBetweenCalls;
    if (is_due) called_ = now;
  }
  left_ = batch_;
  if (!is_due) return;
  const contact_status status = status_of(progress_, t, fraction);
  if (status == CONTACT_ERROR_CALLBACK) throw Error(status, "the progress callback threw an exception at t = {}", t);
  if (status != CONTACT_OK) throw Error(status, "the progress callback cancelled the call at t = {}", t);
}

}  // namespace contact
