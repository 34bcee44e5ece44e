#include "backend/stage/rolling.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace contact {
namespace {

constexpr std::size_t kLeastCopies = 6;

using Indices = std::vector<std::uint32_t>;

// The sets of outputs that can be computed apart. Two outputs belong together if they share an operation, or if one
// reads the row that the other writes.
std::vector<Indices> independent_sets(const TapePhase& phase) {
  const std::vector<Instruction>& instructions = phase.tape.instructions;
  const auto count = static_cast<std::uint32_t>(instructions.size());
  Indices parents(count + phase.outputs.size());  // a forest over the instructions, and then the outputs
  std::iota(parents.begin(), parents.end(), 0);
  const auto root_of = [&](std::uint32_t i) {
    while (parents[i] != i) i = parents[i] = parents[parents[i]];
    return i;
  };
  std::map<std::size_t, std::uint32_t> writers;
  for (std::uint32_t k = 0; k < phase.outputs.size(); ++k) writers.emplace(phase.outputs[k].row, count + k);
  const auto join = [&](std::uint32_t user, std::uint32_t used) {
    if (instructions[used].code == Code::input) {
      const auto writer = writers.find(phase.inputs[instructions[used].operands[0]].row);
      if (writer != writers.end()) parents[root_of(user)] = root_of(writer->second);
    } else if (instructions[used].code != Code::constant) {
      parents[root_of(user)] = root_of(used);
    }
  };
  for (std::uint32_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < arity(instructions[i].code); ++k) join(i, instructions[i].operands[k]);
  }
  for (std::uint32_t k = 0; k < phase.outputs.size(); ++k) join(count + k, phase.tape.outputs[k]);

  std::map<std::uint32_t, Indices> sets;
  for (std::uint32_t k = 0; k < phase.outputs.size(); ++k) sets[root_of(count + k)].push_back(k);
  std::vector<Indices> result;
  result.reserve(sets.size());
  for (auto& [root, outputs] : sets) result.push_back(std::move(outputs));
  return result;
}

// The part of a phase that these outputs need.
TapePhase part_for(const TapePhase& phase, const Indices& outputs) {
  std::map<std::uint32_t, std::uint32_t> moved;
  for (Indices open = outputs; !open.empty();) {
    Indices needed{phase.tape.outputs[open.back()]};
    for (open.pop_back(); !needed.empty();) {
      const std::uint32_t i = needed.back();
      needed.pop_back();
      const Instruction& instruction = phase.tape.instructions[i];
      if (!moved.emplace(i, 0).second) continue;
      needed.insert(needed.end(), instruction.operands.begin(), instruction.operands.begin() + arity(instruction.code));
    }
  }
  TapePhase part{{}, {}, {}, phase.has_stages};
  const auto move = [&](std::uint32_t i) {
    Instruction instruction = phase.tape.instructions[i];
    Indices::value_type& place = moved.at(i);
    for (std::size_t k = 0; k < arity(instruction.code); ++k)
      instruction.operands[k] = moved.at(instruction.operands[k]);
    if (instruction.code == Code::input) {
      part.inputs.push_back(
          phase.inputs[std::exchange(instruction.operands[0], static_cast<std::uint32_t>(part.inputs.size()))]);
    }
    place = static_cast<std::uint32_t>(part.tape.instructions.size());
    part.tape.instructions.push_back(instruction);
  };
  // An input comes just before its first use, so that its place does not depend on the other parts.
  std::map<std::uint32_t, bool> is_moved;
  const auto move_once = [&](std::uint32_t i) {
    if (!std::exchange(is_moved[i], true)) move(i);
  };
  for (const auto& [i, place] : moved) {
    const Instruction& instruction = phase.tape.instructions[i];
    for (std::size_t k = 0; k < arity(instruction.code); ++k) move_once(instruction.operands[k]);
    if (arity(instruction.code) > 0) move_once(i);
  }
  for (const std::uint32_t k : outputs) {
    move_once(phase.tape.outputs[k]);
    part.tape.outputs.push_back(moved.at(phase.tape.outputs[k]));
    part.outputs.push_back(phase.outputs[k]);
  }
  return part;
}

// Equal for parts that differ only in their rows.
Indices signature_of(const TapePhase& part, const PhasedProgram& program) {
  Indices signature = part.tape.outputs;
  for (const Instruction& instruction : part.tape.instructions) {
    signature.push_back(static_cast<std::uint32_t>(instruction.code) << 8U |
                        static_cast<std::uint32_t>(instruction.function));
    signature.insert(signature.end(), instruction.operands.begin(),
                     instruction.operands.begin() + arity(instruction.code));
  }
  for (const Place place : part.inputs) signature.push_back(place.has_stages ? 1 : 0);
  for (const Place place : part.outputs) signature.push_back(program.is_temporary(place.row) ? 1 : 0);
  return signature;
}

}  // namespace

RolledPhase roll_up(const TapePhase& phase, const PhasedProgram& program) {
  std::map<Indices, std::pair<std::vector<TapePhase>, Indices>> kinds;  // the parts of each kind, and their outputs
  for (const Indices& outputs : independent_sets(phase)) {
    TapePhase part = part_for(phase, outputs);
    auto& [parts, of_all] = kinds[signature_of(part, program)];
    parts.push_back(std::move(part));
    of_all.insert(of_all.end(), outputs.begin(), outputs.end());
  }
  RolledPhase rolled;
  Indices others;
  for (auto& [signature, kind] : kinds) {
    if (kind.first.size() >= kLeastCopies) {
      rolled.loops.push_back(std::move(kind.first));
    } else {
      others.insert(others.end(), kind.second.begin(), kind.second.end());
    }
  }
  rolled.rest = part_for(phase, others);
  return rolled;
}

}  // namespace contact
