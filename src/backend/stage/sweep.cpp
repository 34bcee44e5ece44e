#include "backend/stage/sweep.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace contact {
namespace {

using Position = std::uint32_t;  // the index of an instruction in a tape

// Joins the bodies of the loop's calls into one tape. Where a call reads a slot that an earlier call has read or
// written, it uses the instruction that holds that value.
Sweep concatenated(const StagedProgram& program, const Loop& loop) {
  Sweep sweep;
  Tape& tape = sweep.body;
  std::map<std::size_t, Position> holders;  // for each slot, the instruction that holds its latest value
  std::map<std::size_t, Position> results;  // the same, for the slots that have been written
  for (std::size_t i = loop.first; i < loop.first + loop.period; ++i) {
    const StagedCall& call = program.calls[i];
    const StagedRoutine& routine = program.routines[call.routine];
    std::vector<Position> moved;
    for (Instruction instruction : routine.body.instructions) {
      const auto next = static_cast<Position>(tape.instructions.size());
      moved.push_back(next);
      if (instruction.code == Code::input) {
        Source source = routine.sources[instruction.operands[0]];
        if (source.store == kSlots) {
          moved.back() = holders.try_emplace(source.index, next).first->second;
          if (moved.back() != next) continue;
        } else {
          source.index += call.first_entry[source.store];
        }
        tape.inputs.push_back(routine.body.inputs[instruction.operands[0]]);
        instruction.operands[0] = static_cast<Position>(sweep.sources.size());
        sweep.sources.push_back(source);
      }
      for (std::size_t k = 0; k < arity(instruction.code); ++k)
        instruction.operands[k] = moved[instruction.operands[k]];
      tape.instructions.push_back(instruction);
    }
    for (std::size_t k = 0; k < routine.written.size(); ++k) {
      results[routine.written[k]] = holders[routine.written[k]] = moved[routine.body.outputs[k]];
    }
  }
  for (const auto& [slot, result] : results) {
    sweep.written.push_back(slot);
    tape.outputs.push_back(result);
  }
  return sweep;
}

// Gives each instruction its turn in the sweep. The loads of the slots are numbered 1, 2, ... in the order in which the
// outputs, taken one after another, need them. Any other instruction gets the highest number among its operands, so
// that it runs as soon as they are known.
std::vector<std::size_t> turns_of(const Sweep& sweep) {
  const std::vector<Instruction>& instructions = sweep.body.instructions;
  std::vector<std::size_t> turns(instructions.size());
  std::vector<bool> seen(instructions.size());
  std::vector<Position> pending(sweep.body.outputs.rbegin(), sweep.body.outputs.rend());
  for (std::size_t loaded = 0; !pending.empty();) {
    const Position i = pending.back();
    pending.pop_back();
    if (seen[i]) continue;
    seen[i] = true;
    const Instruction& instruction = instructions[i];
    if (instruction.code == Code::input && sweep.sources[instruction.operands[0]].store == kSlots) turns[i] = ++loaded;
    for (std::size_t k = arity(instruction.code); k-- > 0;) pending.push_back(instruction.operands[k]);
  }
  for (std::size_t i = 0; i < instructions.size(); ++i) {
    for (std::size_t k = 0; k < arity(instructions[i].code); ++k) {
      turns[i] = std::max(turns[i], turns[instructions[i].operands[k]]);
    }
  }
  // An instruction that depends on no slot, such as the load of a coefficient, is put off until its first use.
  std::vector<std::size_t> first_use(turns.size(), turns.size());
  for (std::size_t i = turns.size(); i-- > 0;) {
    if (turns[i] == 0) turns[i] = first_use[i];
    for (std::size_t k = 0; k < arity(instructions[i].code); ++k) {
      std::size_t& use = first_use[instructions[i].operands[k]];
      use = std::min(use, turns[i]);
    }
  }
  return turns;
}

}  // namespace

Sweep sweep_of(const StagedProgram& program, const Loop& loop) {
  Sweep sweep = concatenated(program, loop);
  const std::vector<std::size_t> turns = turns_of(sweep);
  std::vector<Position> order(turns.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&turns](Position a, Position b) { return turns[a] < turns[b]; });

  std::vector<Position> moved(order.size());
  std::vector<Instruction> sorted;
  for (const Position i : order) {
    moved[i] = static_cast<Position>(sorted.size());
    Instruction& instruction = sorted.emplace_back(sweep.body.instructions[i]);
    for (std::size_t k = 0; k < arity(instruction.code); ++k) instruction.operands[k] = moved[instruction.operands[k]];
  }
  sweep.body.instructions = std::move(sorted);
  for (Position& output : sweep.body.outputs) output = moved[output];
  sweep.body.keeps_order = true;
  return sweep;
}

}  // namespace contact
