// The progress of a call over all ranks. The ranks exchange it in reductions that run beside the steps, so that none
// waits for another. A rank starts its next reduction when the last has ended, and one that has done its steps goes on
// taking part until all have.
#pragma once

#include <algorithm>
#include <cmath>

#include "ranks.hpp"

namespace contact::mpi {

// The times at which some blocks stand.
struct TimeRange {
  void include(double t) {
    earliest = std::min(earliest, t);
    latest = std::max(latest, t);
  }

  double farthest_from(double goal) const { return goal >= latest ? earliest : latest; }

  double earliest = HUGE_VAL;
  double latest = -HUGE_VAL;
};

class SharedProgress {
 public:
  // The ranks must outlive this object. The callback may be null.
  SharedProgress(const Ranks& ranks, contact_progress callback, void* user)
      : ranks_(ranks), callback_(callback), user_(user) {}

  // A call takes steps toward the goal. Its rank enters each block in turn, which has `count` of its `share` members
  // from the offset on, and then finishes. Without `begin`, the other two do nothing that matters.
  void begin(double goal);
  void enter(std::int64_t offset, std::int64_t count, std::int64_t share);
  void finish();

  // The progress callback of the blocks. `self` is this object.
  static contact_status report(void* self, double t, double fraction);

 private:
  // The reduction finds the least of each.
  enum Item : std::size_t { kFraction, kEarliest, kMinusLatest, kIsDone, kVerdict, kItems };
  using Items = std::array<double, kItems>;

  void send(const Items& own);
  void tell_user(const Items& items) noexcept;

  const Ranks& ranks_;
  contact_progress callback_;
  void* user_;

  bool has_begun_ = false;
  double goal_ = 0;
  double before_block_ = 0;  // the fraction of the rank's members that are in earlier blocks
  double of_block_ = 1;
  double verdict_ = 0;  // 0 to go on, −0.5 to cancel, or the negative status of a callback
  MPI_Request request_ = MPI_REQUEST_NULL;
  Items exchanged_{};
  std::optional<Items> of_all_;  // from the last reduction that has ended
};

}  // namespace contact::mpi
