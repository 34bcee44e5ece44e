#include "backend/interpreter.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace contact {
namespace {

template <std::size_t kLanes, class Evaluator>
void run_call(const StagedRoutine& routine, const StagedCall& call, Evaluator& body, const Block& block,
              const double* timed, double* slots) {
  for (std::size_t i = 0; i < routine.sources.size(); ++i) {
    const auto [store, index] = routine.sources[i];
    double* input = body.input(i);
    switch (store) {
      case kSlots: std::copy_n(slots + index * kLanes, kLanes, input); break;
      case kMember: std::copy_n(block.member + (call.first_entry[kMember] + index) * kLanes, kLanes, input); break;
      case kShared: std::fill_n(input, kLanes, block.shared[call.first_entry[kShared] + index]); break;
      case kTimed: std::fill_n(input, kLanes, timed[call.first_entry[kTimed] + index]); break;
    }
  }
  body.run(block.sites);
  for (std::size_t i = 0; i < routine.written.size(); ++i) {
    std::copy_n(body.output(i), kLanes, slots + routine.written[i] * kLanes);
  }
}

// Keeps the step of every lane that is running and still finite. Returns whether there is any.
template <std::size_t kLanes>
bool commit(const StagedProgram& program, const double* slots, const Block& block, std::array<bool, kLanes>& running) {
  for (const std::size_t slot : program.changed) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) running[lane] &= std::isfinite(slots[slot * kLanes + lane]);
  }
  for (const std::size_t slot : program.changed) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      if (running[lane]) block.state[slot * kLanes + lane] = slots[slot * kLanes + lane];
    }
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane) block.completed[lane] += running[lane] ? 1 : 0;
  return std::find(running.begin(), running.end(), true) != running.end();
}

}  // namespace

Interpreter::Interpreter(const StagedProgram& program, std::size_t lanes)
    : program_(&program), slots_(program.slots() * lanes) {
  for (const StagedRoutine& routine : program.routines) {
    if (lanes == 1) {
      scalar_bodies_.emplace_back(routine.body);
    } else {
      lane_bodies_.emplace_back(routine.body);
    }
  }
}

void Interpreter::run(const Block& block) {
  if (lane_bodies_.empty()) {
    run_with<1>(scalar_bodies_, block);
  } else {
    run_with<LaneEvaluator::kLanes>(lane_bodies_, block);
  }
}

template <std::size_t kLanes, class Evaluator>
void Interpreter::run_with(std::vector<Evaluator>& bodies, const Block& block) {
  const StagedProgram& program = *program_;
  std::array<bool, kLanes> running{};
  running.fill(true);
  std::fill_n(block.completed, kLanes, 0);
  const double* timed = block.timed;
  for (std::int64_t step = 0; step < block.steps; ++step, timed += program.entries[kTimed]) {
    double* scratch = std::copy_n(block.state, program.kept * kLanes, slots_.data());
    for (const double value : program.scratch) scratch = std::fill_n(scratch, kLanes, value);
    for (const StagedCall& call : program.calls) {
      run_call<kLanes>(program.routines[call.routine], call, bodies[call.routine], block, timed, slots_.data());
    }
    if (!commit(program, slots_.data(), block, running)) return;
  }
}

}  // namespace contact
