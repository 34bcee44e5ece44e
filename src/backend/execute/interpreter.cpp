#include "backend/execute/interpreter.hpp"

#include <algorithm>
#include <array>
#include <map>

namespace contact {
namespace {

void set_all(ScalarEvaluator<double>& body, std::size_t i, double value) { *body.input(i) = value; }
void set_all(LaneEvaluator& body, std::size_t i, double value) { body.broadcast(i, value); }

// Copies the values of all lanes. There is nothing to copy where the evaluator works directly on the slot's memory.
template <std::size_t kLanes>
void move_row(const double* from, double* to) {
  if (from != to) std::copy_n(from, kLanes, to);
}

template <std::size_t kLanes, class Evaluator>
void run_call(const StagedRoutine& routine, const StagedCall& call, Evaluator& body, const Block& block,
              const double* timed, double* slots) {
  for (std::size_t i = 0; i < routine.sources.size(); ++i) {
    const auto [store, index] = routine.sources[i];
    switch (store) {
      case kSlots: move_row<kLanes>(slots + index * kLanes, body.input(i)); break;
      case kMember: move_row<kLanes>(block.member + (call.first_entry[kMember] + index) * kLanes, body.input(i)); break;
      case kShared: set_all(body, i, block.shared[call.first_entry[kShared] + index]); break;
      case kTimed: set_all(body, i, timed[call.first_entry[kTimed] + index]); break;
    }
  }
  body.run(block.sites);
  for (std::size_t i = 0; i < routine.written.size(); ++i)
    move_row<kLanes>(body.output(i), slots + routine.written[i] * kLanes);
}

// Ends a step: copies the slots to the block's state for each lane that has not failed, and returns whether there is
// such a lane. 0·a is 0 for a finite a, and NaN otherwise. So the probe of a lane, which sums these products, is 0
// until the lane fails and NaN ever after.
template <std::size_t kLanes>
bool commit(const StagedProgram& program, const double* slots, const Block& block, std::array<double, kLanes>& probes) {
  for (const std::size_t slot : program.changed) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) probes[lane] += 0 * slots[slot * kLanes + lane];
  }
  const auto running = static_cast<std::size_t>(std::count(probes.begin(), probes.end(), 0.0));
  for (const std::size_t slot : program.changed) {
    if (running == kLanes) std::copy_n(slots + slot * kLanes, kLanes, block.state + slot * kLanes);
    for (std::size_t lane = 0; running < kLanes && lane < kLanes; ++lane) {
      if (probes[lane] == 0) block.state[slot * kLanes + lane] = slots[slot * kLanes + lane];
    }
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane) block.completed[lane] += probes[lane] == 0 ? 1 : 0;
  return running > 0;
}

// An evaluator of the routine's body that reads the slots in place, and writes them in place where it can. The
// exception is a slot whose old value becomes the new value of another slot. That one is copied in, since it may be
// overwritten first.
LaneEvaluator bound_body(const StagedRoutine& routine, double* slots) {
  std::vector<bool> is_output(routine.sources.size());
  for (const std::uint32_t output : routine.body.outputs) {
    const Instruction& instruction = routine.body.instructions[output];
    if (instruction.code == Code::input) is_output[instruction.operands[0]] = true;
  }
  std::map<std::size_t, std::uint32_t> input_of;  // maps a slot to the input that reads it
  for (std::uint32_t i = 0; i < routine.sources.size(); ++i) {
    if (routine.sources[i].store == kSlots && !is_output[i]) input_of.emplace(routine.sources[i].index, i);
  }
  Replaced replaced;
  for (const std::size_t slot : routine.written) {
    const auto found = input_of.find(slot);
    replaced.push_back(found == input_of.end() ? std::nullopt : std::optional(found->second));
  }
  LaneEvaluator body(routine.body, replaced);
  for (const auto& [slot, input] : input_of) body.bind(input, slots + slot * LaneEvaluator::kLanes);
  return body;
}

}  // namespace

Interpreter::Interpreter(const StagedProgram& program, std::size_t lanes)
    : program_(&program), slots_(program.slots() * lanes) {
  for (const StagedRoutine& routine : program.routines) {
    if (lanes == 1) {
      scalar_bodies_.emplace_back(routine.body);
    } else {
      lane_bodies_.push_back(bound_body(routine, slots_.data()));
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
  std::array<double, kLanes> probes{};
  double* scratch_slots = std::copy_n(block.state, program.kept * kLanes, slots_.data());
  std::fill_n(block.completed, kLanes, 0);
  const double* timed = block.timed;
  for (std::int64_t step = 0; step < block.steps; ++step, timed += program.entries[kTimed]) {
    double* scratch = scratch_slots;
    for (const double value : program.scratch) scratch = std::fill_n(scratch, kLanes, value);
    for (const StagedCall& call : program.calls) {
      run_call<kLanes>(program.routines[call.routine], call, bodies[call.routine], block, timed, slots_.data());
    }
    if (!commit(program, slots_.data(), block, probes)) return;
  }
}

}  // namespace contact
