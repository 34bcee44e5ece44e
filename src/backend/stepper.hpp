// Takes steps with a kernel, on one thread. After it is made, it allocates nothing.
//
// It holds the states of one block of members. It also remembers for which step size and which times the kernel's
// tables have been filled, so that a run of many short calls does not fill them again and again.
#pragma once

#include <algorithm>
#include <memory>

#include "backend/execute/kernel.hpp"

namespace contact {

class Stepper {
 public:
  explicit Stepper(std::shared_ptr<const Kernel> kernel);

  const Kernel& kernel() const { return *kernel_; }
  std::size_t lanes() const { return completed_.size(); }
  std::size_t max_steps() const { return max_steps_; }

  // The kept slots of the block, as [slot][lane].
  double* state() { return state_.data(); }
  const double* state() const { return state_.data(); }

  // Call this after a parameter has changed.
  void forget_parameters() { h_ = 0; }

  // Prepares for `steps` steps of size h, which must be at most max_steps(). time_of(k) is the time at which step k
  // begins. For k >= steps it is a guess at the steps of later calls. As long as those guesses come true, the values
  // that depend on time are computed further and further ahead, so that short calls cost no more than long ones.
  template <class TimeOf>
  void prepare(double h, const ParameterValues& parameters, std::size_t steps, TimeOf time_of) {
    if (h != h_) refill(h, parameters);
    first_ += static_cast<std::size_t>(block_.steps);
    block_.steps = static_cast<std::int64_t>(steps);
    if (times_.empty()) return;
    if (steps > 1 || first_ >= filled_ || times_[first_] != time_of(0)) prepare_times(steps, time_of);
    block_.timed = timed_table_ + first_ * timed_entries_;
  }

  // Tells which members the lanes hold, for the parameters that differ between them.
  void choose_members(const ParameterValues& parameters, const std::size_t* members) {
    engine_->set_members(h_, parameters, members);
  }

  // Takes the prepared steps from state(). Any number of blocks may take the same ones. Lanes from `used` on are spare.
  void run(std::size_t used = kMaxLanes) {
    if (plain_code_ != nullptr) {
      plain_code_(&block_);
    } else {
      engine_->run(block_, used);
    }
  }

  // Takes only `count` of the prepared steps, from the one with the index `first` on.
  void run_some(std::size_t first, std::size_t count, std::size_t used) {
    Block some = block_;
    some.timed += first * timed_entries_;
    some.steps = static_cast<std::int64_t>(count);
    if (plain_code_ != nullptr) return plain_code_(&some);
    engine_->run(some, used);
  }

  // The number of steps that each lane completed in the last run.
  const double* completed() const { return completed_.data(); }

  // The steps that a lane completed in the last run. It stands at the end of the last of them.
  std::size_t completed(std::size_t lane) const {
    return static_cast<std::size_t>(static_cast<std::int64_t>(completed_[lane]));
  }

  // What stopped the lane in the last run, if a procedure did.
  const Fault& fault(std::size_t lane) const { return engine_->fault(lane); }

 private:
  void refill(double h, const ParameterValues& parameters);

  template <class TimeOf>
  [[gnu::noinline]] void prepare_times(std::size_t steps, TimeOf time_of) {
    std::size_t known = 0;
    while (known < steps && first_ + known <= filled_ && times_[first_ + known] == time_of(known)) ++known;
    if (known == steps && first_ + steps <= filled_) return;

    filled_ = std::max(steps, known == 0 ? 0 : std::min(2 * filled_, max_steps()));
    first_ = 0;
    for (std::size_t k = 0; k <= filled_; ++k) times_[k] = time_of(k);
    engine_->set_times(h_, times_.data(), filled_);
  }

  std::shared_ptr<const Kernel> kernel_;
  std::unique_ptr<Engine> engine_;
  AlignedDoubles state_;
  AlignedDoubles completed_;
  std::size_t max_steps_;
  std::size_t timed_entries_;
  std::vector<double> times_;  // when each step in the timed table begins, and then when the last of them ends
  std::size_t filled_ = 0;     // the number of steps in the timed table
  std::size_t first_ = 0;      // the first of them that the prepared run takes
  double h_ = 0;               // the step size that the tables are filled for, or 0 if they must be filled anew
  Block block_;
  const double* timed_table_;
  Engine::Code plain_code_;
};

}  // namespace contact
