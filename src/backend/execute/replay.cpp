#include "backend/execute/replay.hpp"

#include <algorithm>
#include <cmath>

namespace contact {

Replay::Replay(const Program& program)
    : program_(&program), slot_of_(program.slot_indices()), sites_(stage_procedures(*program.graph), 1, nullptr) {
  for (const Routine& routine : program.routines) {
    Vector roots = routine.next;
    Vector checks;
    for (const Expr e : nodes_below(routine.next)) {
      if (e.op() != Op::positive) continue;
      checks.push_back(e);
      roots.push_back(e[0]);
    }
    const Tape tape = lower(roots);
    bodies_.push_back({tape.inputs, checks, ScalarEvaluator<double>(tape)});
  }
}

std::optional<Replay::Failure> Replay::step(std::vector<double>& kept, const std::vector<double>& parameters, double t,
                                            double h) {
  slots_ = kept;
  slots_.insert(slots_.end(), program_->scratch.begin(), program_->scratch.end());
  sites_.begin(1, &completed_);
  std::optional<Failure> failure;
  for (const Call& call : program_->calls) {
    const Fault fault = run_call(call, parameters, t, h);
    if (fault.status == CONTACT_OK) continue;
    failure = {call.routine, fault};
    break;
  }
  std::copy_n(slots_.begin(), kept.size(), kept.begin());
  return failure;
}

Fault Replay::run_call(const Call& call, const std::vector<double>& parameters, double t, double h) {
  auto& [inputs, checks, evaluator] = bodies_[call.routine];
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    double& input = *evaluator.input(i);
    switch (inputs[i].roles()) {
      case role::duration: input = static_cast<double>(call.weight) * h; break;
      case role::time: input = t + static_cast<double>(call.offset) * h; break;
      case role::parameter: input = parameters[inputs[i].index()]; break;
      default: input = slots_[slot_of_.at(inputs[i])];
    }
  }
  evaluator.run(sites_.table());
  if (sites_.fault(0).status != CONTACT_OK) return sites_.fault(0);
  for (std::size_t i = 0; i < checks.size(); ++i) {
    if (*evaluator.output(slots_.size() + i) <= 0) return {static_cast<contact_status>(checks[i].value())};
  }
  for (std::size_t i = 0; i < slots_.size(); ++i) {
    if (!std::isfinite(*evaluator.output(i))) return {CONTACT_ERROR_NOT_FINITE};
  }
  for (std::size_t i = 0; i < slots_.size(); ++i) slots_[i] = *evaluator.output(i);
  return {};
}

}  // namespace contact
