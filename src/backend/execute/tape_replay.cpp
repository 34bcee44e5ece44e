#include "backend/execute/tape_replay.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace contact {

TapeReplay::TapeReplay(Program program)
    : program_(std::move(program)),
      slot_of_(program_.slot_indices()),
      sites_(stage_procedures(*program_.graph), 1, nullptr) {
  for (const Routine& routine : program_.routines) {
    DomainChecks checks(routine.next);
    const Tape tape = lower(joined(routine.next, checks.operands()));
    bodies_.push_back({tape.inputs, std::move(checks), ScalarEvaluator<double>(tape)});
  }
}

std::optional<Replay::Failure> TapeReplay::step(std::vector<double>& kept, const std::vector<double>& parameters,
                                                double t, double h) {
  slots_ = kept;
  slots_.insert(slots_.end(), program_.scratch.begin(), program_.scratch.end());
  sites_.begin(1, &completed_);
  std::optional<Failure> failure;
  for (const Call& call : program_.calls) {
    const Fault fault = run_call(call, parameters, t, h);
    if (fault.status == CONTACT_OK) continue;
    failure = {call.routine, fault};
    break;
  }
  std::copy_n(slots_.begin(), kept.size(), kept.begin());
  return failure;
}

Fault TapeReplay::run_call(const Call& call, const std::vector<double>& parameters, double t, double h) {
  auto& [inputs, checks, evaluator] = bodies_[call.routine];
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    double& input = *evaluator.input(i);
    switch (inputs[i].roles()) {
      case role::duration: input = static_cast<double>(call.weight_of(inputs[i])) * h; break;
      case role::time: input = t + static_cast<double>(call.offset) * h; break;
      case role::parameter: input = parameters[inputs[i].index()]; break;
      default: input = slots_[slot_of_.at(inputs[i])];
    }
  }
  evaluator.run(sites_.table());
  if (sites_.fault(0).status != CONTACT_OK) return sites_.fault(0);
  if (const contact_status status = checks.status(evaluator, slots_.size()); status != CONTACT_OK) return {status};
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    if (!std::isfinite(*evaluator.output(i))) return {CONTACT_ERROR_NOT_FINITE};
  }
  for (std::size_t i = 0; i < slots_.size(); ++i) slots_[i] = *evaluator.output(i);
  return {};
}

}  // namespace contact
