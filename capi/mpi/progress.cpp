#include "progress.hpp"

#include <utility>

namespace contact::mpi {
namespace {

constexpr double kCancel = -0.5;

}  // namespace

void SharedProgress::begin(double goal) {
  has_begun_ = true;
  goal_ = goal;
  verdict_ = 0;
  of_all_.reset();
}

void SharedProgress::enter(std::int64_t offset, std::int64_t count, std::int64_t share) {
  before_block_ = static_cast<double>(offset) / static_cast<double>(share);
  of_block_ = static_cast<double>(count) / static_cast<double>(share);
}

contact_status SharedProgress::report(void* self, double t, double fraction) {
  SharedProgress& shared = *static_cast<SharedProgress*>(self);
  const Items own{shared.before_block_ + shared.of_block_ * fraction, t, -t, 0, 0};
  const bool was_sent = shared.request_ != MPI_REQUEST_NULL;
  const bool is_free = Ranks::has_ended(shared.request_);
  if (was_sent && is_free) shared.of_all_ = shared.exchanged_;
  // Until the others have been heard, this rank's own time must do, and nothing is known to be done.
  shared.tell_user(shared.of_all_.value_or(Items{0, t, -t, 0, 0}));
  if (is_free) shared.send(own);
  return shared.verdict_ == kCancel ? CONTACT_ERROR_CANCELLED : static_cast<contact_status>(shared.verdict_);
}

void SharedProgress::finish() {
  if (!std::exchange(has_begun_, false)) return;
  for (;;) {
    if (request_ == MPI_REQUEST_NULL) send({1, HUGE_VAL, HUGE_VAL, 1, 0});
    Ranks::wait_for(request_);
    if (exchanged_[kIsDone] > 0) return;
    tell_user(exchanged_);
  }
}

void SharedProgress::send(const Items& own) {
  exchanged_ = own;
  exchanged_[kVerdict] = verdict_;
  ranks_.begin_least(exchanged_.data(), kItems, request_);
}

void SharedProgress::tell_user(const Items& items) noexcept {
  verdict_ = std::min(verdict_, items[kVerdict]);
  if (callback_ == nullptr || verdict_ < 0) return;
  try {
    const double t = TimeRange{items[kEarliest], -items[kMinusLatest]}.farthest_from(goal_);
    const contact_status status = callback_(user_, t, items[kFraction]);
    verdict_ = status > 0 ? kCancel : status;
  } catch (...) {
    verdict_ = kCancel;
  }
}

}  // namespace contact::mpi
