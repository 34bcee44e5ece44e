#include "backend/stepper.hpp"

#include <utility>

namespace contact {

Stepper::Stepper(std::shared_ptr<const Kernel> kernel)
    : kernel_(std::move(kernel)),
      tables_(kernel_->program(), lanes()),
      state_(kernel_->program().kept * lanes()),
      completed_(lanes()),
      times_(kernel_->program().entries[kTimed] > 0 || kernel_->loops() ? max_steps() + 1 : 0),
      timed_entries_(kernel_->program().entries[kTimed]) {
  const std::optional<MachineCode>& code = kernel_->machine_code();
  sites_ = std::make_unique<Sites>(kernel_->program().procedures, lanes(), code ? &*code : nullptr);
  if (kernel_->loops()) {
    loops_.emplace(*kernel_->loops());
  } else if (!code) {
    interpreter_.emplace(kernel_->program(), lanes());
  }
  if (code && kernel_->program().procedures.empty()) plain_code_ = code->run;
  block_ = {state_.data(),
            completed_.data(),
            tables_.data(kShared),
            tables_.data(kMember),
            tables_.data(kTimed),
            sites_->table(),
            0};
}

void Stepper::refill(double h, const ParameterValues& parameters) {
  if (loops_ && h_ == 0) loops_->load(parameters, 0);
  tables_.fill_shared(h, parameters);
  h_ = h;
  filled_ = 0;
}

void Stepper::choose_members(const ParameterValues& parameters, const std::size_t* members) {
  if (loops_) loops_->load(parameters, *members);
  tables_.fill_member(h_, parameters, members);
}

void Stepper::run_with_care(std::size_t used) {
  if (loops_) {
    completed_[0] =
        static_cast<double>(loops_->run(state_.data(), h_, &times_[first_], static_cast<std::size_t>(block_.steps)));
    return;
  }
  sites_->begin(used, completed_.data());
  if (interpreter_) {
    interpreter_->run(block_);
  } else {
    kernel_->machine_code()->run(&block_);
  }
}

}  // namespace contact
