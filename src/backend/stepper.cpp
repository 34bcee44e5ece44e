#include "backend/stepper.hpp"

#include <utility>

namespace contact {

Stepper::Stepper(std::shared_ptr<const Kernel> kernel)
    : kernel_(std::move(kernel)),
      engine_(kernel_->start()),
      state_(kernel_->kept() * kernel_->lanes()),
      completed_(kernel_->lanes()),
      max_steps_(engine_->max_steps()),
      timed_entries_(engine_->timed_entries()),
      times_(timed_entries_ > 0 ? max_steps_ + 1 : 0),
      block_(engine_->block()),
      timed_table_(block_.timed),
      plain_code_(engine_->plain_code()) {
  block_.state = state_.data();
  block_.completed = completed_.data();
}

void Stepper::refill(double h, const ParameterValues& parameters) {
  engine_->set_step(h, parameters, h_ == 0);
  h_ = h;
  filled_ = 0;
}

}  // namespace contact
