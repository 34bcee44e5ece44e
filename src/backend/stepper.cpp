#include "backend/stepper.hpp"

#include <utility>

namespace contact {

Stepper::Stepper(std::shared_ptr<const Kernel> kernel)
    : kernel_(std::move(kernel)),
      tables_(kernel_->program(), lanes()),
      state_(kernel_->program().kept * lanes()),
      completed_(lanes()),
      times_(kernel_->program().entries[kTimed] > 0 ? max_steps() : 0) {
  const std::optional<MachineCode>& code = kernel_->machine_code();
  sites_ = std::make_unique<Sites>(kernel_->program().procedures, lanes(), code ? &*code : nullptr);
  if (!code) interpreter_.emplace(kernel_->program(), lanes());
}

void Stepper::run(std::size_t used) {
  sites_->begin(used, completed_.data());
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
