// A kernel with the memory that one thread needs to run it. After it is made, it allocates nothing.
#pragma once

#include <memory>
#include <optional>

#include "backend/interpreter.hpp"
#include "backend/kernel.hpp"
#include "backend/sites.hpp"
#include "backend/tables.hpp"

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

  // Prepares for `steps` <= max_steps() steps of size h. time_of(k) is the time at which the k-th of them begins.
  template <class TimeOf>
  void prepare(double h, const ParameterValues& parameters, std::size_t steps, TimeOf time_of) {
    if (h != h_) refill(h, parameters);
    steps_ = steps;
    if (times_.empty()) return;
    for (std::size_t k = 0; k < steps; ++k) times_[k] = time_of(k);
    tables_.fill_timed(h, times_.data(), steps);
  }

  // Tells which members the lanes hold, for the parameters that differ between them.
  void choose_members(const ParameterValues& parameters, const std::size_t* members);

  // Takes the prepared steps from state(). Any number of blocks may take the same ones. Lanes from `used` on are spare.
  void run(std::size_t used = kMaxLanes);

  // The steps that a lane completed in the last run. It stands at the end of the last of them.
  std::size_t completed(std::size_t lane) const { return static_cast<std::size_t>(completed_[lane]); }

  // What stopped the lane in the last run, if a procedure did.
  const Fault& fault(std::size_t lane) const { return sites_->fault(lane); }

 private:
  void refill(double h, const ParameterValues& parameters);

  std::shared_ptr<const Kernel> kernel_;
  Tables tables_;
  std::optional<Interpreter> interpreter_;
  std::optional<LoopRunner> loops_;
  std::unique_ptr<Sites> sites_;
  AlignedDoubles state_;
  AlignedDoubles completed_;
  std::vector<double> times_;
  double h_ = 0;  // that the shared table is filled for
  std::size_t steps_ = 0;
};

}  // namespace contact
