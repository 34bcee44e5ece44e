// A kernel with the memory that one thread needs to run it. After it is made, it allocates nothing.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>

#include "backend/execute/interpreter.hpp"
#include "backend/execute/procedure_sites.hpp"
#include "backend/execute/tables.hpp"
#include "backend/kernel.hpp"

namespace contact {

class Stepper {
 public:
  explicit Stepper(std::shared_ptr<const Kernel> kernel);

  const Kernel& kernel() const { return *kernel_; }
  std::size_t lanes() const { return kernel_->shape().lanes(); }
  std::size_t max_steps() const { return tables_.max_steps(); }

  // The kept slots of the block, as [slot][lane].
  double* state() { return state_.data(); }
  const double* state() const { return state_.data(); }

  // Call this after a parameter has changed.
  void forget_parameters() { h_ = 0; }

  // Prepares for `steps` <= max_steps() steps of size h. time_of(k) is the time at which the k-th of them begins, and
  // for a larger k a guess at the steps to come. While such guesses hold, what depends on time is computed further and
  // further ahead, so that short calls cost no more than long ones.
  template <class TimeOf>
  void prepare(double h, const ParameterValues& parameters, std::size_t steps, TimeOf time_of) {
    if (h != h_) refill(h, parameters);
    first_ += static_cast<std::size_t>(block_.steps);
    block_.steps = static_cast<std::int64_t>(steps);
    if (times_.empty()) return;
    if (steps > 1 || first_ >= filled_ || times_[first_] != time_of(0)) prepare_times(steps, time_of);
    block_.timed = tables_.data(kTimed) + first_ * timed_entries_;
  }

  // Tells which members the lanes hold, for the parameters that differ between them.
  void choose_members(const ParameterValues& parameters, const std::size_t* members);

  // Takes the prepared steps from state(). Any number of blocks may take the same ones. Lanes from `used` on are spare.
  void run(std::size_t used = kMaxLanes) {
    if (plain_code_ != nullptr) {
      plain_code_(&block_);
    } else {
      run_with_care(used);
    }
  }

  // The steps that a lane completed in the last run. It stands at the end of the last of them.
  std::size_t completed(std::size_t lane) const {
    return static_cast<std::size_t>(static_cast<std::int64_t>(completed_[lane]));
  }

  // What stopped the lane in the last run, if a procedure did.
  const Fault& fault(std::size_t lane) const { return sites_->fault(lane); }

 private:
  void refill(double h, const ParameterValues& parameters);
  void run_with_care(std::size_t used);

  template <class TimeOf>
  [[gnu::noinline]] void prepare_times(std::size_t steps, TimeOf time_of) {
    std::size_t known = 0;
    while (known < steps && first_ + known <= filled_ && times_[first_ + known] == time_of(known)) ++known;
    if (known == steps && first_ + steps <= filled_) return;

    filled_ = std::max(steps, known == 0 ? 0 : std::min(2 * filled_, max_steps()));
    first_ = 0;
    for (std::size_t k = 0; k <= filled_; ++k) times_[k] = time_of(k);
    tables_.fill_timed(h_, times_.data(), filled_);
  }

  std::shared_ptr<const Kernel> kernel_;
  Tables tables_;
  std::optional<Interpreter> interpreter_;
  std::optional<LoopRunner> loops_;
  std::unique_ptr<Sites> sites_;
  AlignedDoubles state_;
  AlignedDoubles completed_;
  std::vector<double> times_;  // of the steps in the timed table, and of the one after them
  std::size_t filled_ = 0;     // the number of those steps
  std::size_t first_ = 0;      // of them, that is prepared
  double h_ = 0;               // that the shared table is filled for
  std::size_t timed_entries_;
  Block block_{};
  void (*plain_code_)(const Block*) = nullptr;  // machine code that calls no procedure
};

}  // namespace contact
