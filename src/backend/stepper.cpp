#include "backend/stepper.hpp"

#include <utility>

namespace contact {

Stepper::Stepper(std::shared_ptr<const Kernel> kernel)
    : kernel_(std::move(kernel)),
      tables_(kernel_->program(), lanes()),
      state_(kernel_->program().kept * lanes()),
      completed_(lanes()),
      times_(kernel_->program().entries[kTimed] > 0 || kernel_->loops() ? max_steps() : 0) {
  const std::optional<MachineCode>& code = kernel_->machine_code();
  sites_ = std::make_unique<Sites>(kernel_->program().procedures, lanes(), code ? &*code : nullptr);
  if (kernel_->loops()) {
    loops_.emplace(*kernel_->loops());
  } else if (!code) {
    interpreter_.emplace(kernel_->program(), lanes());
  }
}

void Stepper::refill(double h, const ParameterValues& parameters) {
  if (loops_ && h_ == 0) loops_->load(parameters, 0);
  tables_.fill_shared(h, parameters);
  h_ = h;
}

void Stepper::choose_members(const ParameterValues& parameters, const std::size_t* members) {
  if (loops_) loops_->load(parameters, *members);
  tables_.fill_member(h_, parameters, members);
}

void Stepper::run(std::size_t used) {
  if (loops_) {
    completed_[0] = static_cast<double>(loops_->run(state_.data(), h_, times_.data(), steps_));
    return;
  }
  if (!kernel_->program().procedures.empty()) sites_->begin(used, completed_.data());
  const Block block{state_.data(),
                    completed_.data(),
                    tables_.data(kShared),
                    tables_.data(kMember),
                    tables_.data(kTimed),
                    sites_->table(),
                    static_cast<std::int64_t>(steps_)};
  if (interpreter_) {
    interpreter_->run(block);
  } else {
    kernel_->machine_code()->run(&block);
  }
}

}  // namespace contact
